// The basic operations on a stable set, given as a list of vertices: checking it, weighing it and
// extending it greedily. The verifier uses the first two, and the methods that find sets use all
// three.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "thetaset/graph.hpp"

namespace thetaset {

/// Two entries of `set` that are adjacent or the same, if there are any.
std::optional<Edge> find_conflict(const Graph& graph, std::span<const Vertex> set);

/// The sum of the weights, rounded down.
double weight_of(const Graph& graph, std::span<const Vertex> set);

/// Extends a stable set by each of `candidates` in turn that is free and has positive weight.
/// The result is in increasing order.
std::vector<Vertex> extend_greedily(const Graph& graph, std::span<const Vertex> set,
                                    std::span<const Vertex> candidates);

/// Extends a stable set to a maximal one, by decreasing w_v / (degree + 1).
std::vector<Vertex> make_maximal(const Graph& graph, std::span<const Vertex> set = {});

/// All vertices by decreasing score; ties go to the lower number.
std::vector<Vertex> by_decreasing(std::span<const double> scores);

}  // namespace thetaset
