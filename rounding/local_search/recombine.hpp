// Merges two stable sets into one that takes the better of them in every region.
// It is the heaviest within their union (dispute.hpp), and so at least as heavy as either.

#pragma once

#include <span>

#include "graph/weights.hpp"
#include "rounding/rounded_set.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// The heaviest stable set within the union of two, extended to a maximal one. Where the two tie,
/// `newer` wins. Both are in increasing order. If the budget expires, it is still no lighter than
/// either.
RoundedSet recombine(const Graph& graph, std::span<const Units> weights,
                     std::span<const Vertex> older, std::span<const Vertex> newer,
                     const Budget& budget);

}  // namespace thetaset
