#pragma once

#include <span>

#include "checker/clique_cover.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// A clique cover of positive `weights`, in near-linear time; a vertex's weight may be split among
/// several cliques. If the budget expires, the rest of the vertices are covered one by one.
CliqueCover greedy_cover(const Graph& graph, std::span<const Units> weights,
                         const Budget& budget = {});

}  // namespace thetaset
