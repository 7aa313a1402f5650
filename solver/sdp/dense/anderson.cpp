#include "solver/sdp/dense/anderson.hpp"

#include <algorithm>
#include <cmath>

#include "arithmetic/dot_product.hpp"
#include "solver/sdp/dense/lapack.hpp"

namespace thetaset {
namespace {

// A plain step never raises the residual; an extrapolation may, a little, and still pay later.
constexpr double kAllowedResidualGrowth = 1.5;
// The least-squares problem is damped by more than the rounding of its single-precision sums.
constexpr double kAndersonDamping = 1e-5;

}  // namespace

Anderson::Anderson(std::size_t size, int memory)
    : size_(size),
      memory_(memory),
      last_image_(size),
      last_residual_(size),
      residual_changes_(size * memory),
      image_changes_(size * memory),
      correction_(size),
      products_(memory) {}

void Anderson::restart() { steps_ = 0; }

void Anderson::remember(std::span<const double> point, std::span<const double> residual) {
  const int slot = std::max(steps_ - 1, 0) % memory_;
  const auto residual_change = std::span(residual_changes_).subspan(slot * size_, size_);
  const auto image_change = std::span(image_changes_).subspan(slot * size_, size_);
  for (std::size_t k = 0; k < size_; ++k) {
    const double image = point[k] + residual[k];
    residual_change[k] = static_cast<float>(residual[k] - last_residual_[k]);
    image_change[k] = static_cast<float>(image - last_image_[k]);
    last_residual_[k] = static_cast<float>(residual[k]);
    last_image_[k] = image;
  }
  if (steps_ == 0) return;
  std::vector<float> products(std::min(steps_, memory_));
  lapack::column_products(residual_changes_, residual_change, products);
  for (int other = 0; other < std::ssize(products); ++other) {
    products_(slot, other) = products_(other, slot) = products[other];
  }
}

// argmin ‖f − Σ γ_k Δf_k‖; empty if there is nothing to mix.
std::vector<float> Anderson::mixing_coefficients() {
  const int count = std::min(steps_, memory_);
  if (count == 0) return {};
  std::vector<float> targets(count);
  lapack::column_products(residual_changes_, last_residual_, targets);
  SquareMatrix normal(count);
  for_each_packed(count, [&](int row, int col, std::size_t) {
    normal(row, col) = products_(row, col);
    // The second term keeps γ moderate while the iteration drifts with a constant residual.
    if (row == col)
      normal(row, col) += kAndersonDamping * (normal(row, col) + last_norm_ * last_norm_);
  });
  if (!lapack::cholesky(normal, Budget())) return {};
  std::vector<double> solution(targets.begin(), targets.end());
  lapack::solve(normal, solution);
  return {solution.begin(), solution.end()};
}

void Anderson::advance(std::span<double> point, std::span<const double> residual) {
  const double norm = std::sqrt(dot_product(residual, residual));
  if (steps_ > 1 && !(norm <= kAllowedResidualGrowth * last_norm_)) {
    std::copy(last_image_.begin(), last_image_.end(), point.begin());
    restart();
    return;
  }
  last_norm_ = norm;
  remember(point, residual);
  const std::vector<float> coefficients = mixing_coefficients();
  ++steps_;
  std::fill(correction_.begin(), correction_.end(), 0.0F);
  if (!coefficients.empty()) lapack::combine_columns(image_changes_, coefficients, correction_);
  for (std::size_t k = 0; k < size_; ++k) point[k] = last_image_[k] - correction_[k];
}

}  // namespace thetaset
