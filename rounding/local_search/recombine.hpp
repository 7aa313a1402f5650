// Merges two stable sets into one that takes the better of them in every region.
//
// Each set is stable, so every edge within their union joins a vertex of one to a vertex of the
// other. In such a bipartite graph, the lightest vertex cover is a minimum cut, and the heaviest
// stable set is what the cover leaves. Both sets are candidates, so the result is at least as heavy
// as either.

#pragma once

#include <span>

#include "graph/weights.hpp"
#include "rounding/rounded_set.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// The heaviest stable set within the union of two, extended to a maximal one. Where the two tie,
/// `newer` wins. Both are in increasing order. If the budget expires, this gives the heavier of the
/// two.
RoundedSet recombine(const Graph& graph, std::span<const Units> weights,
                     std::span<const Vertex> older, std::span<const Vertex> newer,
                     const Budget& budget);

}  // namespace thetaset
