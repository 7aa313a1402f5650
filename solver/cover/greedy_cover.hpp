// A first bound, which needs no SDP.
//
// A stable set meets each clique at most once. So if cliques C get amounts μ_C, and those through
// each vertex add up to at least its weight, then α ≤ θ ≤ Σ μ_C. The greedy cover starts at the
// vertices of least degree, which have the fewest cliques to choose from.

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
