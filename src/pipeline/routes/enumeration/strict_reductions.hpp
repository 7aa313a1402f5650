// Reductions that keep every optimal set. Those of src/reduce keep only one, since they break ties.
//
//   - A vertex that outweighs all its neighbours together is in every optimal set.
//   - A vertex v is in none if a stable set of its neighbours u with N[u] ⊆ N[v] outweighs it,
//     since these can replace it in any set.

#pragma once

#include <vector>

#include "support/budget.hpp"
#include "thetaset/graph.hpp"

namespace thetaset {

/// The optimal sets are `taken` with each optimal set of the subgraph on `open`.
struct StrictKernel {
  std::vector<Vertex> taken;
  std::vector<Vertex> open;  ///< In increasing order.
};

/// The weights must be positive, and whole numbers of the graph's WeightUnit. If the budget
/// expires, the kernel is valid but larger.
StrictKernel reduce_strictly(const Graph& graph, const Budget& budget);

}  // namespace thetaset
