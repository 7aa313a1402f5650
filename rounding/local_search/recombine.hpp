#pragma once

#include <span>

#include "graph/weights.hpp"
#include "rounding/rounded_set.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// The heaviest stable set within the union of two, extended to a maximal one. The union induces a
/// bipartite graph, so a minimum cut finds it. Where the two tie, `newer` wins. Both are in
/// increasing order. If the budget expires, this gives the heavier of the two.
RoundedSet recombine(const Graph& graph, std::span<const Units> weights,
                     std::span<const Vertex> older, std::span<const Vertex> newer,
                     const Budget& budget);

}  // namespace thetaset
