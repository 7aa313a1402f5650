// The symbolic step of the Cholesky proof: how many non-zeros each row and column of the factor
// will have. The counts give the rounding margins, the sizes of the fronts, and the cost by which
// the solver chooses between Cholesky and Lanczos.
//
// Eliminating a vertex joins its later neighbours into a clique, which passes on to the first of
// them, its parent in the elimination tree. So row k of L has a non-zero in each column on the
// tree's paths from k's earlier neighbours up to k.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "support/budget.hpp"
#include "thetaset/graph.hpp"

namespace thetaset {

/// The predicted cost of one factorisation.
struct CholeskyCost {
  double seconds = 0;  ///< Nominal: counted, for one 2 GHz core.
  double bytes = 0;
};

/// The pattern of the Cholesky factor L of a graph's matrix, in counts. The k-th vertex of the
/// order has row and column k.
struct Fill {
  /// Non-zeros, the diagonal included.
  std::vector<Vertex> in_row;
  std::vector<Vertex> in_column;
  /// The elimination tree: the first row under the diagonal in each column, or else the order of L.
  std::vector<Vertex> parent;
  double entries = 0;
  double flops = 0;

  double seconds() const;
};

/// Gives nothing as soon as a factorisation is sure to cost more than `most`, or if the budget
/// expires.
std::optional<Fill> count_fill(const Graph& graph, std::span<const Vertex> order, CholeskyCost most,
                               const Budget& budget);

}  // namespace thetaset
