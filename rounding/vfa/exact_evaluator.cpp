#include "rounding/vfa/exact_evaluator.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "arithmetic/fortran.hpp"
#include "graph/adjacency.hpp"
#include "graph/subgraph.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// The shares by which a diagonal is raised, in turn, until its matrix factorises. The first ones
// cover rounding errors; the last ones still give a set from a poor dual.
constexpr std::array kDiagonalLifts{0.0, 1e-13, 1e-11, 1e-9, 1e-7, 1e-5, 1e-3, 1e-1, 1e1, 1e4};

// Square matrices are kept by columns, and only their lower triangles are used.

bool factorize_in_place(std::vector<double>& matrix, int order) {
  if (order == 0) return true;
  int info = 0;
  lapack::fortran::dpotrf('L', order, matrix.data(), order, info);
  return info == 0;
}

// L⁻¹b
std::vector<double> solve_lower(std::span<const double> factor, std::vector<double> b) {
  const std::size_t order = b.size();
  for (std::size_t j = 0; j < order; ++j) {
    const double entry = b[j] /= factor[j * order + j];
    for (std::size_t i = j + 1; i < order; ++i) b[i] -= factor[j * order + i] * entry;
  }
  return b;
}

// L⁻ᵀb
std::vector<double> solve_upper(std::span<const double> factor, std::vector<double> b) {
  const std::size_t order = b.size();
  for (std::size_t j = order; j-- > 0;) {
    for (std::size_t i = j + 1; i < order; ++i) b[j] -= factor[j * order + i] * b[i];
    b[j] /= factor[j * order + j];
  }
  return b;
}

double sum_of_squares(std::span<const double> values) {
  return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}

// Copies the rows and columns `rows`, which increase. `block` may be the matrix itself.
void copy_principal_block(const double* matrix, std::size_t order, std::span<const Vertex> rows,
                          double* block) {
  for (std::size_t j = 0; j < rows.size(); ++j) {
    const double* column = matrix + rows[j] * order;
    for (std::size_t i = j; i < rows.size(); ++i) block[j * rows.size() + i] = column[rows[i]];
  }
}

// The Cholesky factor of A on `vertices`, with the diagonal raised if it must be.
std::vector<double> factor_of_system(const VfaSystem& system, std::span<const Vertex> vertices) {
  const std::size_t order = vertices.size();
  const auto offsets = Adjacency::offsets(system.graph);
  const auto heads = Adjacency::heads(system.graph);
  std::vector<Vertex> row_of(system.graph.vertex_count(), -1);
  for (Vertex row = 0; row < order; ++row) row_of[vertices[row]] = row;

  std::vector<double> matrix;
  for (const double lift : kDiagonalLifts) {
    matrix.assign(order * order, 0);
    for (std::size_t j = 0; j < order; ++j) {
      const Vertex v = vertices[j];
      matrix[j * order + j] =
          system.diagonal[v] + lift * (std::abs(system.diagonal[v]) + system.graph.weight(v));
      for (std::int64_t arc = offsets[v]; arc < offsets[v + 1]; ++arc) {
        const Vertex row = row_of[heads[arc]];
        if (row >= 0) matrix[j * order + row] = system.arc_values[arc];
      }
    }
    if (factorize_in_place(matrix, static_cast<int>(order))) return matrix;
  }
  throw std::invalid_argument("the dual of a VFA must be feasible, but Q is far from definite");
}

}  // namespace

ExactEvaluator::ExactEvaluator(VfaSystem system)
    : system_(std::make_shared<const VfaSystem>(std::move(system))),
      remaining_(system_->graph.vertex_count()) {
  std::iota(remaining_.begin(), remaining_.end(), 0);
  row_of_ = remaining_;
  invert();
}

double ExactEvaluator::value() const { return value_; }

double ExactEvaluator::loss(std::span<const Vertex> removal) const {
  const auto rows = rows_of(removal);
  if (2 * rows.size() <= remaining_.size()) {
    // y_Rᵀ ([A⁻¹]_RR)⁻¹ y_R
    if (const auto factor = factor_of_inverse(rows)) {
      return sum_of_squares(solve_lower(*factor, gather(solution_, rows)));
    }
  }
  const auto rest = gather(remaining_, other_rows(rows));
  return value_ - sum_of_squares(solve_lower(factor_of_system(*system_, rest),
                                             gather(system_->right_side, rest)));
}

std::vector<double> ExactEvaluator::solution_without(std::span<const Vertex> removal) const {
  const std::size_t order = remaining_.size();
  const auto rows = rows_of(removal);
  const auto kept = other_rows(rows);
  const auto rest = gather(remaining_, kept);
  std::vector<double> y;
  if (const auto block = 2 * rows.size() <= order ? factor_of_inverse(rows) : std::nullopt) {
    // y_K − [A⁻¹]_KR ([A⁻¹]_RR)⁻¹ y_R
    const auto step = solve_upper(*block, solve_lower(*block, gather(solution_, rows)));
    y = gather(solution_, kept);
    for (std::size_t j = 0; j < rows.size(); ++j) {
      for (std::size_t i = 0; i < kept.size(); ++i) {
        y[i] -= inverse_[std::min(kept[i], rows[j]) * order + std::max(kept[i], rows[j])] * step[j];
      }
    }
  } else {
    const auto factor = factor_of_system(*system_, rest);
    y = solve_upper(factor, solve_lower(factor, gather(system_->right_side, rest)));
  }
  std::vector<double> by_vertex(row_of_.size());
  for (std::size_t i = 0; i < rest.size(); ++i) by_vertex[rest[i]] = y[i];
  return by_vertex;
}

void ExactEvaluator::remove(std::span<const Vertex> removal) {
  const auto rows = rows_of(removal);
  if (rows.empty()) return;
  const auto kept = other_rows(rows);
  // Where much goes, a fresh inverse is no dearer, and more accurate.
  const auto factor = 2 * rows.size() < kept.size() ? factor_of_inverse(rows) : std::nullopt;
  if (factor) downdate(rows, kept, *factor);

  for (const Vertex row : rows) row_of_[remaining_[row]] = -1;
  remaining_ = gather(remaining_, kept);
  for (Vertex row = 0; row < remaining_.size(); ++row) row_of_[remaining_[row]] = row;
  if (!factor) invert();
}

std::vector<Vertex> ExactEvaluator::rows_of(std::span<const Vertex> vertices) const {
  std::vector<Vertex> rows;
  rows.reserve(vertices.size());
  for (const Vertex v : vertices) {
    if (contains(v)) rows.push_back(row_of_[v]);
  }
  std::sort(rows.begin(), rows.end());
  THETASET_ASSERT(std::ranges::adjacent_find(rows) == rows.end());
  return rows;
}

std::vector<Vertex> ExactEvaluator::other_rows(std::span<const Vertex> rows) const {
  std::vector<Vertex> others;
  auto next = rows.begin();
  for (Vertex row = 0; row < remaining_.size(); ++row) {
    if (next != rows.end() && *next == row) {
      ++next;
    } else {
      others.push_back(row);
    }
  }
  return others;
}

std::optional<std::vector<double>> ExactEvaluator::factor_of_inverse(
    std::span<const Vertex> rows) const {
  std::vector<double> block(rows.size() * rows.size());
  copy_principal_block(inverse_.data(), remaining_.size(), rows, block.data());
  if (!factorize_in_place(block, static_cast<int>(rows.size()))) return std::nullopt;
  return block;
}

// With B = A⁻¹, B_RR = LLᵀ and W = B_KR L⁻ᵀ:   A_K⁻¹ = B_KK − WWᵀ,   y_K ← y_K − W L⁻¹y_R.
void ExactEvaluator::downdate(std::span<const Vertex> rows, std::span<const Vertex> kept,
                              std::span<const double> factor) {
  const std::size_t order = remaining_.size();
  std::vector<double> update;
  update.reserve(kept.size() * rows.size());
  for (const Vertex j : rows) {
    for (const Vertex i : kept) update.push_back(inverse_[std::min(i, j) * order + std::max(i, j)]);
  }
  copy_principal_block(inverse_.data(), order, kept, inverse_.data());
  inverse_.resize(kept.size() * kept.size());
  const int height = static_cast<int>(kept.size());
  const int width = static_cast<int>(rows.size());
  lapack::fortran::dtrsm('R', 'L', 'T', 'N', height, width, 1, factor.data(), width, update.data(),
                         height);
  lapack::fortran::dsyrk('L', 'N', height, width, -1, update.data(), height, 1, inverse_.data(),
                         height);

  const auto step = solve_lower(factor, gather(solution_, rows));
  solution_ = gather(solution_, kept);
  for (std::size_t j = 0; j < rows.size(); ++j) {
    for (std::size_t i = 0; i < kept.size(); ++i) {
      solution_[i] -= update[j * kept.size() + i] * step[j];
    }
  }
  value_ -= sum_of_squares(step);
}

void ExactEvaluator::invert() {
  inverse_ = factor_of_system(*system_, remaining_);
  auto half_solved = solve_lower(inverse_, gather(system_->right_side, remaining_));
  value_ = sum_of_squares(half_solved);
  solution_ = solve_upper(inverse_, std::move(half_solved));
  const int order = static_cast<int>(remaining_.size());
  if (order == 0) return;
  int info = 0;
  lapack::fortran::dpotri('L', order, inverse_.data(), order, info);
  THETASET_ASSERT(info == 0);  // The factor's diagonal is positive.
}

}  // namespace thetaset
