#include <Eigen/OrderingMethods>
#include <Eigen/SparseCholesky>

#include "definite/sparse_cholesky.hpp"

namespace thetaset {
namespace {

using SparseLower = Eigen::SparseMatrix<double, Eigen::ColMajor, std::int64_t>;

SparseLower lower_matrix(const LowerPattern& pattern, const double* values) {
  const auto n = std::ssize(pattern.column_starts) - 1;
  return Eigen::Map<const SparseLower>(n, n, std::ssize(pattern.rows), pattern.column_starts.data(),
                                       pattern.rows.data(), values);
}

}  // namespace

std::vector<Vertex> minimum_degree_order(const LowerPattern& pattern) {
  const std::vector<double> ones(pattern.rows.size(), 1.0);
  const SparseLower matrix = lower_matrix(pattern, ones.data());
  Eigen::AMDOrdering<std::int64_t>::PermutationType order;
  Eigen::AMDOrdering<std::int64_t>()(matrix.selfadjointView<Eigen::Lower>(), order);
  return {order.indices().begin(), order.indices().end()};
}

struct SparseCholesky::Backend {
  LowerPattern pattern;
  Eigen::SimplicialLLT<SparseLower, Eigen::Lower, Eigen::NaturalOrdering<std::int64_t>> factor;
};

SparseCholesky::SparseCholesky(LowerPattern pattern) : backend_(std::make_unique<Backend>()) {
  backend_->pattern = std::move(pattern);
}

SparseCholesky::~SparseCholesky() = default;

std::optional<std::vector<double>> SparseCholesky::whiten(std::span<const double> values,
                                                          std::span<const double> b) {
  auto& factor = backend_->factor;
  factor.compute(lower_matrix(backend_->pattern, values.data()));
  // Eigen lets a NaN pivot pass.
  if (factor.info() != Eigen::Success ||
      !factor.matrixL().nestedExpression().coeffs().allFinite()) {
    return std::nullopt;
  }
  Eigen::VectorXd column = Eigen::Map<const Eigen::VectorXd>(b.data(), std::ssize(b));
  factor.matrixL().solveInPlace(column);
  return std::vector<double>(column.begin(), column.end());
}

}  // namespace thetaset
