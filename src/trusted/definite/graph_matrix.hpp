// The sparse product with a dual's block Q, for the methods that need nothing else of it: the
// Lanczos proof, and the solver's estimates by conjugate gradients.

#pragma once

#include <span>
#include <vector>

#include "graph/row_loops.hpp"

namespace thetaset {

/// A symmetric matrix that is zero off the diagonal and the edges of a graph.
struct GraphMatrix {
  const Graph* graph = nullptr;
  std::vector<double> diagonal;
  std::vector<double> arcs;  ///< In the order of Adjacency::heads().

  /// Calls take(v, (Ax)_v) for each row of the block.
  template <typename Take>
  void multiply_rows(RowBlock block, std::span<const double> x, Take&& take) const {
    const auto offsets = Adjacency::offsets(*graph);
    const auto heads = Adjacency::heads(*graph);
    for (Vertex v = block.begin; v < block.end; ++v) {
      // Two sums, so that each addition need not wait for the last.
      double even = diagonal[v] * x[v];
      double odd = 0;
      auto arc = offsets[v];
      for (; arc + 1 < offsets[v + 1]; arc += 2) {
        even += arcs[arc] * x[heads[arc]];
        odd += arcs[arc + 1] * x[heads[arc + 1]];
      }
      if (arc < offsets[v + 1]) even += arcs[arc] * x[heads[arc]];
      take(v, even + odd);
    }
  }

  /// y = Ax
  void multiply(std::span<const double> x, std::span<double> y, int threads) const;
  /// Nominal seconds of one product and the vector operations that go with it.
  static double product_seconds(const Graph& graph);
};

}  // namespace thetaset
