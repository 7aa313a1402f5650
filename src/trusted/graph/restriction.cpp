#include "graph/restriction.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "thetaset/errors.hpp"

namespace thetaset {

std::vector<Vertex> as_vertex_set(const Graph& graph, std::span<const Vertex> list,
                                  std::string_view name) {
  for (const Vertex v : list) {
    if (v >= 0 && v < graph.vertex_count()) continue;
    throw InputError(fmt::format("{} holds vertex {}, but the graph has {} vertices", name, v,
                                 graph.vertex_count()));
  }
  std::vector<Vertex> set(list.begin(), list.end());
  std::ranges::sort(set);
  set.erase(std::unique(set.begin(), set.end()), set.end());
  return set;
}

std::vector<bool> clashes_with(const Graph& graph, std::span<const Vertex> set, SetKind kind) {
  std::vector<Vertex> neighbors_in_set(graph.vertex_count());
  for (const Vertex v : set) {
    for (const Vertex u : graph.neighbors(v)) ++neighbors_in_set[u];
    if (kind == SetKind::clique) ++neighbors_in_set[v];  // No vertex clashes with itself.
  }
  const std::ptrdiff_t without_clash = kind == SetKind::clique ? std::ssize(set) : 0;
  std::vector<bool> clashes(graph.vertex_count());
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    clashes[v] = neighbors_in_set[v] != without_clash;
  }
  return clashes;
}

std::optional<Edge> find_clash(const Graph& graph, std::span<const Vertex> set, SetKind kind) {
  const std::vector<bool> clashes = clashes_with(graph, set, kind);
  const auto u = std::ranges::find_if(set, [&](Vertex v) { return clashes[v]; });
  if (u == set.end()) return std::nullopt;
  return Edge{*u, *std::ranges::find_if(set, [&](Vertex v) {
                return v != *u && graph.adjacent(*u, v) == (kind == SetKind::stable);
              })};
}

Restriction checked_restriction(const Graph& graph, const Restriction& restriction, SetKind kind,
                                const std::function<std::string(Vertex)>& name_of) {
  if (restriction.empty()) return {};
  const auto name = [&](Vertex v) { return name_of ? name_of(v) : std::to_string(v); };
  Restriction sorted{as_vertex_set(graph, restriction.keep, "keep"),
                     as_vertex_set(graph, restriction.exclude, "exclude")};
  for (const Vertex v : sorted.keep) {
    if (std::ranges::binary_search(sorted.exclude, v)) {
      throw InputError(
          fmt::format("vertex {} is both kept and excluded; take it off one list", name(v)));
    }
    if (graph.weight(v) <= 0) {
      throw InputError(fmt::format(
          "vertex {} is kept, but its weight is {}, so it is never chosen; give it a positive one",
          name(v), graph.weight(v)));
    }
  }
  if (const auto pair = find_clash(graph, sorted.keep, kind)) {
    throw InputError(fmt::format(
        "the kept vertices {} and {} are adjacent{}, so no stable set holds both; keep only one",
        name(pair->u), name(pair->v), kind == SetKind::clique ? " in the complement" : ""));
  }
  return sorted;
}

Graph restricted_graph(const Graph& graph, const Restriction& restriction, SetKind kind) {
  std::vector<double> weights(graph.weights().begin(), graph.weights().end());
  const std::vector<bool> clashes = clashes_with(graph, restriction.keep, kind);
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    if (clashes[v]) weights[v] = 0;
  }
  for (const Vertex v : restriction.exclude) weights[v] = 0;
  return graph.with_weights(std::move(weights));
}

}  // namespace thetaset
