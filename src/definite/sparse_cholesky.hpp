#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "thetaset/graph.hpp"

// The floating-point factorisation, from CHOLMOD or from Eigen. It proves nothing by itself.

namespace thetaset {

/// The lower triangle of a symmetric matrix, by columns; each column starts with its diagonal.
struct LowerPattern {
  std::vector<std::int64_t> column_starts;
  std::vector<std::int64_t> rows;
};

/// An approximate minimum degree order: order[k] is eliminated k-th.
std::vector<Vertex> minimum_degree_order(const LowerPattern& pattern);

/// Factorises matrices of one pattern as LLᵀ, never as LDLᵀ, with the fill of the order given.
class SparseCholesky {
 public:
  explicit SparseCholesky(LowerPattern pattern);
  ~SparseCholesky();

  /// L⁻¹b, up to the order of its entries; nothing unless every pivot is positive and finite.
  std::optional<std::vector<double>> whiten(std::span<const double> values,
                                            std::span<const double> b);

 private:
  struct Backend;
  std::unique_ptr<Backend> backend_;
};

}  // namespace thetaset
