// Quick cliques of a sparse graph, which give the bounds of its small problems something to meet.

#pragma once

#include <span>
#include <vector>

#include "checker/clique_order.hpp"

namespace thetaset {

/// A maximal clique of the problem, in the whole graph's numbers. Each step takes the candidate
/// that promises most: its weight, and half the mean weight for each candidate that it keeps.
std::vector<Vertex> greedy_clique(const SmallProblem& problem, const Graph& graph);

/// Extends a clique that is not empty to a maximal one among the vertices of positive weight,
/// heaviest first. The result is in increasing order.
std::vector<Vertex> make_maximal_clique(const Graph& graph, std::vector<Vertex> clique);

}  // namespace thetaset
