#include "solver/sdp/interior_point/central_path.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "arithmetic/dot_product.hpp"
#include "solver/sdp/dense/lapack.hpp"

namespace thetaset {
namespace {

// Step lengths are found among these by bisection; a Cholesky factorisation tests each. That costs
// less than the eigenvalue problem for the exact distance to the boundary.
constexpr std::array kStepLengths = {1.0,  0.99, 0.97, 0.94, 0.9,  0.85, 0.8, 0.72,
                                     0.63, 0.52, 0.4,  0.28, 0.16, 0.07, 0.02};

// Some centring in every step keeps the iterates near the path, and so in the relative interior.
constexpr double kLeastCentring = 0.02;

// The share of the way to the boundary that a step may go: more after a long step.
double boundary_reach(double last_length) { return 0.9 + 0.08 * last_length; }

// sum ← base + factor · direction
void add_multiple(const SquareMatrix& base, double factor, const SquareMatrix& direction,
                  SquareMatrix& sum) {
  for (std::size_t k = 0; k < sum.entries().size(); ++k) {
    sum.entries()[k] = base.entries()[k] + factor * direction.entries()[k];
  }
}

double inner(const SquareMatrix& left, const SquareMatrix& right) {
  return dot_product(left.entries(), right.entries());
}

}  // namespace

CentralPath::CentralPath(const Graph& graph)
    : formulation_(cheaper_formulation(graph)),
      roots_(scaled_roots(graph)),
      system_(graph, formulation_) {
  const int n = graph.vertex_count();
  for (SquareMatrix* matrix : {&x_, &z_, &x_step_, &z_step_, &aim_, &scratch_, &product_}) {
    *matrix = SquareMatrix(n);
  }
  // B = I / n and S = tI − ssᵀ, with t well above the largest eigenvalue ‖s‖² of ssᵀ.
  const double t = 1.5 * dot_product(roots_, roots_);
  for (int col = 0; col < n; ++col) {
    for (int row = 0; row < n; ++row) z_(row, col) = -roots_[row] * roots_[col];
    z_(col, col) += t;
    x_(col, col) = 1.0 / n;
  }
  if (formulation_ == Formulation::non_edges) std::swap(x_, z_);
}

double CentralPath::relative_gap() const {
  return inner(x_, z_) / (slack()(0, 0) + roots_[0] * roots_[0]);
}

Diagnostics CentralPath::diagnostics() const {
  return {.penalty = inner(x_, z_) / x_.order(), .step = last_length_};
}

TracePoint CentralPath::point() const {
  TracePoint point{primal(), slack(), roots_};
  for_each_packed(x_.order(), [&](int row, int col, std::size_t) {
    point.dual(row, col) += roots_[row] * roots_[col];
  });
  return point;
}

// scratch_ ← aim_ − X₀, where X₀ is a matrix that meets X's equations.
void CentralPath::set_equation_errors() {
  const int n = x_.order();
  scratch_ = aim_;
  if (formulation_ == Formulation::edges) {
    for (int i = 0; i < n; ++i) scratch_(i, i) -= 1.0 / n;
    return;
  }
  // Any t would do. The present one keeps the multiple of I that the system must remove small.
  const double t = x_(0, 0) + roots_[0] * roots_[0];
  for (int col = 0; col < n; ++col) {
    for (int row = 0; row < n; ++row) scratch_(row, col) += roots_[row] * roots_[col];
    scratch_(col, col) -= t;
  }
}

// X + ΔX = aim − X ΔZ Z⁻¹, made symmetric, must meet X's equations.
void CentralPath::find_direction(const Budget& budget) {
  set_equation_errors();
  system_.solve(scratch_, z_step_);
  lapack::multiply(z_step_, z_inverse_, scratch_, budget);
  lapack::multiply(x_, scratch_, product_, budget);
  for_each_packed(x_.order(), [&](int i, int j, std::size_t) {
    x_step_(i, j) = x_step_(j, i) =
        (aim_(i, j) + aim_(j, i) - product_(i, j) - product_(j, i)) / 2 - x_(i, j);
  });
}

// The longest listed step that goes at most the share `reach` of the way to the boundary, or 0.
double CentralPath::step_length(const SquareMatrix& matrix, const SquareMatrix& direction,
                                double reach, const Budget& budget) {
  const auto* found =
      std::partition_point(kStepLengths.begin(), kStepLengths.end(), [&](double length) {
        if (budget.interrupted()) return true;
        add_multiple(matrix, length / reach, direction, product_);
        return !lapack::cholesky(product_, budget);
      });
  return found == kStepLengths.end() ? 0 : *found;
}

bool CentralPath::step(const Budget& budget) {
  z_inverse_ = z_;
  if (!lapack::cholesky(z_inverse_, budget)) return false;
  lapack::invert(z_inverse_);
  if (!system_.factorise(x_, z_inverse_, budget)) return false;

  // The predictor aims at μ = 0. How far it gets sets the μ of the corrector.
  std::ranges::fill(aim_.entries(), 0);
  find_direction(budget);
  double x_length = step_length(x_, x_step_, 1, budget);
  double z_length = step_length(z_, z_step_, 1, budget);
  if (budget.expired()) return false;
  const double gap = inner(x_, z_);
  const double predicted_gap = gap + x_length * inner(x_step_, z_) + z_length * inner(x_, z_step_) +
                               x_length * z_length * inner(x_step_, z_step_);
  const double exponent = std::max(1.0, 3 * std::pow(std::min(x_length, z_length), 2));
  const double centring =
      std::max(kLeastCentring, std::pow(std::clamp(predicted_gap / gap, 0.0, 1.0), exponent));

  // aim = (μI − ΔX ΔZ) Z⁻¹; scratch_ still holds ΔZ Z⁻¹.
  lapack::multiply(x_step_, scratch_, product_, budget);
  add_multiple(aim_, -1, product_, aim_);
  add_multiple(aim_, centring * gap / x_.order(), z_inverse_, aim_);
  find_direction(budget);
  x_length = step_length(x_, x_step_, boundary_reach(last_length_), budget);
  z_length = step_length(z_, z_step_, boundary_reach(last_length_), budget);
  if (budget.expired() || x_length + z_length == 0) return false;
  add_multiple(x_, x_length, x_step_, x_);
  add_multiple(z_, z_length, z_step_, z_);
  last_length_ = std::min(x_length, z_length);
  return true;
}

}  // namespace thetaset
