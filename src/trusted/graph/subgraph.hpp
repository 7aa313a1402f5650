// Induced subgraphs and connected components, each with the map back to its parent's vertices. Both
// α and θ add up over components, so the solver and the verifier split a graph here, in the same
// order.

#pragma once

#include <span>
#include <vector>

#include "thetaset/graph.hpp"

namespace thetaset {

/// An induced subgraph, whose vertex i is vertices[i] of its parent.
struct Subgraph {
  Graph graph;
  std::vector<Vertex> vertices;
};

/// `vertices` are distinct, in any order, so this also renumbers a graph. It takes time linear in
/// the parent's vertex count.
Subgraph induced_subgraph(const Graph& graph, std::vector<Vertex> vertices, int threads = 1);

/// The graph without `removed`, and the graph without v and its neighbours.
Subgraph subgraph_without(const Graph& graph, std::span<const Vertex> removed);
Subgraph subgraph_beyond(const Graph& graph, Vertex v);

/// Whether `order` lists each vertex of the graph once.
bool is_order_of(const Graph& graph, std::span<const Vertex> order);

/// For each vertex, the least vertex of its connected component.
std::vector<Vertex> component_roots(const Graph& graph, int threads = 1);

/// The vertices of each connected component, in increasing order; components by least vertex.
std::vector<std::vector<Vertex>> component_vertices(const Graph& graph, int threads = 1);

/// The components in the order of component_vertices(), in linear time.
std::vector<Subgraph> split_into_components(const Graph& graph, int threads = 1);
/// The same without a copy of a connected graph.
std::vector<Subgraph> split_into_components(Graph&& graph, int threads = 1);

/// An order in which neighbours lie close together, so that sweeps stay in the cache.
std::vector<Vertex> locality_order(const Graph& graph);

/// The inverse of a permutation: order[positions[v]] = v.
std::vector<Vertex> positions_in(std::span<const Vertex> order);

/// values[vertices[0]], values[vertices[1]], ...
template <typename Values>
auto gather(const Values& values, std::span<const Vertex> vertices) {
  std::vector<typename Values::value_type> picked;
  picked.reserve(vertices.size());
  for (const Vertex v : vertices) picked.push_back(values[v]);
  return picked;
}

}  // namespace thetaset
