#include "graph/subgraph.hpp"

#include <algorithm>
#include <numeric>

#include "graph/prefetch.hpp"

namespace thetaset {
namespace {

constexpr Vertex kAbsent = -1;

// `position` is scratch space that holds kAbsent before and after.
Subgraph induce(const Graph& graph, std::vector<Vertex> vertices, std::vector<Vertex>& position) {
  std::size_t most_arcs = 0;
  for (Vertex i = 0; i < std::ssize(vertices); ++i) {
    position[vertices[i]] = i;
    most_arcs += graph.degree(vertices[i]);
  }
  const bool keeps_order = std::is_sorted(vertices.begin(), vertices.end());
  std::vector<std::int64_t> offsets{0};
  std::vector<Vertex> heads;
  offsets.reserve(vertices.size() + 1);
  heads.reserve(most_arcs);
  const auto touch_positions = [&](Vertex u) {
    for (const Vertex v : graph.neighbors(u)) __builtin_prefetch(&position[v]);
  };
  for (std::size_t next = 0; next < vertices.size(); ++next) {
    if (!keeps_order) prefetch_rows(graph, vertices, next, touch_positions);
    for (const Vertex v : graph.neighbors(vertices[next])) {
      if (position[v] != kAbsent) heads.push_back(position[v]);
    }
    if (!keeps_order) std::sort(heads.begin() + offsets.back(), heads.end());
    offsets.push_back(std::ssize(heads));
  }
  for (const Vertex v : vertices) position[v] = kAbsent;
  auto weights = gather(graph.weights(), vertices);
  return {Adjacency::adopt(std::move(offsets), std::move(heads), std::move(weights)),
          std::move(vertices)};
}

// Appends the unseen vertices that `root` reaches, in breadth-first order.
void append_reachable(const Graph& graph, Vertex root, std::vector<bool>& seen,
                      std::vector<Vertex>& order) {
  seen[root] = true;
  order.push_back(root);
  for (std::size_t next = order.size() - 1; next < order.size(); ++next) {
    prefetch_rows(graph, order, next, [](Vertex) {});
    for (const Vertex v : graph.neighbors(order[next])) {
      if (seen[v]) continue;
      seen[v] = true;
      order.push_back(v);
    }
  }
}

}  // namespace

Subgraph induced_subgraph(const Graph& graph, std::vector<Vertex> vertices) {
  std::vector<Vertex> position(graph.vertex_count(), kAbsent);
  return induce(graph, std::move(vertices), position);
}

Subgraph subgraph_without(const Graph& graph, std::span<const Vertex> removed) {
  std::vector<Vertex> rest(graph.vertex_count());
  std::iota(rest.begin(), rest.end(), 0);
  for (const Vertex u : removed) rest[u] = kAbsent;
  std::erase(rest, kAbsent);
  return induced_subgraph(graph, std::move(rest));
}

Subgraph subgraph_beyond(const Graph& graph, Vertex v) {
  std::vector<Vertex> removed(graph.neighbors(v).begin(), graph.neighbors(v).end());
  removed.push_back(v);
  return subgraph_without(graph, removed);
}

bool is_order_of(const Graph& graph, std::span<const Vertex> order) {
  std::vector<bool> listed(graph.vertex_count());
  for (const Vertex v : order) {
    if (v < 0 || v >= graph.vertex_count() || listed[v]) return false;
    listed[v] = true;
  }
  return order.size() == listed.size();
}

std::vector<std::vector<Vertex>> component_vertices(const Graph& graph) {
  std::vector<std::vector<Vertex>> components;
  std::vector<bool> seen(graph.vertex_count());
  for (Vertex root = 0; root < graph.vertex_count(); ++root) {
    if (seen[root]) continue;
    auto& component = components.emplace_back();
    append_reachable(graph, root, seen, component);
    if (std::ssize(component) == graph.vertex_count()) {
      std::iota(component.begin(), component.end(), 0);
    } else {
      std::sort(component.begin(), component.end());
    }
  }
  return components;
}

std::vector<Subgraph> split_into_components(const Graph& graph) {
  std::vector<Subgraph> components;
  std::vector<Vertex> position(graph.vertex_count(), kAbsent);
  for (auto& vertices : component_vertices(graph)) {
    components.push_back(induce(graph, std::move(vertices), position));
  }
  return components;
}

std::vector<Vertex> positions_in(std::span<const Vertex> order) {
  std::vector<Vertex> positions(order.size());
  for (Vertex k = 0; k < std::ssize(order); ++k) positions[order[k]] = k;
  return positions;
}

std::vector<Vertex> locality_order(const Graph& graph) {
  // A first search finds a far vertex; the levels of a search from there are narrow.
  std::vector<Vertex> first_pass;
  std::vector<Vertex> order;
  std::vector<bool> explored(graph.vertex_count());
  std::vector<bool> placed(graph.vertex_count());
  for (Vertex root = 0; root < graph.vertex_count(); ++root) {
    if (explored[root]) continue;
    append_reachable(graph, root, explored, first_pass);
    append_reachable(graph, first_pass.back(), placed, order);
  }
  return order;
}

}  // namespace thetaset
