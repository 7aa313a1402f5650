#pragma once

#include <optional>
#include <span>
#include <vector>

#include "thetaset/graph.hpp"

// Answers that owe nothing to the library's algorithms.

namespace thetaset::testing {

/// α(G, w) by exhaustive search, for up to 64 vertices (about 30 if the graph is sparse).
double brute_force_alpha(const Graph& graph);

/// α(G, w) by dynamic programming, for a graph whose edges join numbers at most 63 apart. It is
/// quick up to a distance of about 16.
double banded_alpha(const Graph& graph);

/// All maximum weight stable sets among the vertices of positive weight, sorted. For integer
/// weights.
std::vector<std::vector<Vertex>> brute_force_optimal_sets(const Graph& graph);

bool is_stable(const Graph& graph, std::span<const Vertex> set);
/// Stable, and no vertex of positive weight can be added.
bool is_maximal_stable(const Graph& graph, std::span<const Vertex> set);

double odd_cycle_theta(Vertex n);

/// θ(G, w) to about seven digits from the program `csdp`; nothing if it is not installed.
std::optional<double> csdp_theta(const Graph& graph);

}  // namespace thetaset::testing
