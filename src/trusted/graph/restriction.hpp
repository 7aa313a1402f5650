// Kept and excluded vertices, as a change of the weights.
//
// Give the weight 0 to each vertex that is excluded, or cannot share a set with a kept one. Sets
// that obey the restriction weigh what they did, so a bound for the new weights holds for them. And
// the kept vertices now clash with no vertex of positive weight, so every maximal set holds them.
// The solver and the checker thus need no other change, and the vertices keep their numbers.

#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "thetaset/graph.hpp"
#include "thetaset/options.hpp"

namespace thetaset {

/// Two vertices clash in a stable set if they are adjacent, and in a clique if they are not.
enum class SetKind { stable, clique };

/// Increasing, and without repeats. Throws InputError, which calls the list `name`, for a vertex
/// that is not in the graph.
std::vector<Vertex> as_vertex_set(const Graph& graph, std::span<const Vertex> list,
                                  std::string_view name);

/// For each vertex, whether it clashes with one of `set`, which has no repeats. In linear time.
std::vector<bool> clashes_with(const Graph& graph, std::span<const Vertex> set, SetKind kind);

/// Two vertices of `set` that clash, if there are any.
std::optional<Edge> find_clash(const Graph& graph, std::span<const Vertex> set, SetKind kind);

/// The same restriction with increasing lists. Throws InputError if no set can obey it. The message
/// calls a vertex by `name_of`, or else by its number.
Restriction checked_restriction(const Graph& graph, const Restriction& restriction, SetKind kind,
                                const std::function<std::string(Vertex)>& name_of = {});

/// The graph with the new weights, for a restriction that has been checked.
Graph restricted_graph(const Graph& graph, const Restriction& restriction, SetKind kind);

}  // namespace thetaset
