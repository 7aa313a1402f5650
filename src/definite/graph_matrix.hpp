#pragma once

#include <span>
#include <vector>

#include "thetaset/graph.hpp"

namespace thetaset {

/// A symmetric matrix that is zero off the diagonal and the edges of a graph.
struct GraphMatrix {
  const Graph* graph = nullptr;
  std::vector<double> diagonal;
  std::vector<double> arcs;  ///< In the order of Adjacency::heads().

  /// y = Ax
  void multiply(std::span<const double> x, std::span<double> y, int threads) const;
  /// Nominal seconds of one product and the vector operations that go with it.
  static double product_seconds(const Graph& graph);
};

}  // namespace thetaset
