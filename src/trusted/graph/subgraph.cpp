#include "graph/subgraph.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <utility>

#include "graph/prefetch.hpp"
#include "graph/row_builder.hpp"

namespace thetaset {
namespace {

constexpr Vertex kAbsent = -1;

// `position` gives the new number of each neighbour of `vertices`, or kAbsent.
Subgraph induce(const Graph& graph, std::vector<Vertex> vertices, std::span<const Vertex> position,
                int threads) {
  std::int64_t most_arcs = 0;
  for (const Vertex v : vertices) most_arcs += graph.degree(v);
  const bool keeps_order = std::is_sorted(vertices.begin(), vertices.end());
  const auto touch_positions = [&](Vertex u) {
    for (const Vertex v : graph.neighbors(u)) __builtin_prefetch(&position[v]);
  };
  const auto append_row = [&](Vertex next, std::vector<Vertex>& heads) {
    if (!keeps_order) prefetch_rows(graph, vertices, next, touch_positions);
    const auto start = std::ssize(heads);
    for (const Vertex v : graph.neighbors(vertices[next])) {
      if (position[v] != kAbsent) heads.push_back(position[v]);
    }
    if (!keeps_order) std::sort(heads.begin() + start, heads.end());
  };
  Graph induced = graph_of_rows(gather(graph.weights(), vertices), most_arcs, threads, append_row);
  return {std::move(induced), std::move(vertices)};
}

std::vector<Subgraph> induce_each(const Graph& graph, std::vector<std::vector<Vertex>> lists,
                                  int threads) {
  std::vector<Subgraph> components(lists.size());
  std::vector<Vertex> position(graph.vertex_count());
  for (const auto& list : lists) {
    for (Vertex i = 0; i < std::ssize(list); ++i) position[list[i]] = i;
  }
  // Those that are large enough share the threads, and the others are shared among them.
  const auto is_large = [&](std::size_t k) { return lists[k].size() > kRowsPerPiece * threads; };
  const auto grain = 1 + std::ssize(lists) * kRowsPerPiece / std::max(graph.vertex_count(), 1);
  for_each_range(std::ssize(lists), grain, threads, [&](ItemRange range) {
    for (auto k = range.begin; k < range.end; ++k) {
      if (!is_large(k)) components[k] = induce(graph, std::move(lists[k]), position, 1);
    }
  });
  for (std::size_t k = 0; k < lists.size(); ++k) {
    if (is_large(k)) components[k] = induce(graph, std::move(lists[k]), position, threads);
  }
  return components;
}

// A forest in which each vertex points to a lower one of its component, or to itself. Threads may
// join trees at once, and whatever their order, each root ends as its component's least vertex.
class ComponentForest {
 public:
  explicit ComponentForest(Vertex count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  Vertex root_of(Vertex v) {
    for (Vertex above = parent(v).load(kRelaxed); above != v;) {
      const Vertex next = parent(above).load(kRelaxed);
      if (next != above) parent(v).store(next, kRelaxed);
      v = std::exchange(above, next);
    }
    return v;
  }

  void join(Vertex u, Vertex v) {
    while ((u = root_of(u)) != (v = root_of(v))) {
      if (u < v) std::swap(u, v);
      if (Vertex root = u; parent(u).compare_exchange_strong(root, v, kRelaxed)) return;
    }
  }

 private:
  static constexpr auto kRelaxed = std::memory_order_relaxed;
  std::atomic_ref<Vertex> parent(Vertex v) { return std::atomic_ref(parents_[v]); }

  std::vector<Vertex> parents_;
};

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

Subgraph induced_subgraph(const Graph& graph, std::vector<Vertex> vertices, int threads) {
  std::vector<Vertex> position(graph.vertex_count(), kAbsent);
  for (Vertex i = 0; i < std::ssize(vertices); ++i) position[vertices[i]] = i;
  return induce(graph, std::move(vertices), position, threads);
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

std::vector<Vertex> component_roots(const Graph& graph, int threads) {
  ComponentForest forest(graph.vertex_count());
  for_each_range(graph.vertex_count(), kRowsPerPiece, threads, [&](ItemRange rows) {
    for (auto u = static_cast<Vertex>(rows.begin); u < rows.end; ++u) {
      for (const Vertex v : graph.neighbors(u)) {
        if (v > u) break;
        forest.join(u, v);
      }
    }
  });
  std::vector<Vertex> roots(graph.vertex_count());
  for_each_range(graph.vertex_count(), kRowsPerPiece, threads, [&](ItemRange rows) {
    for (auto v = static_cast<Vertex>(rows.begin); v < rows.end; ++v) roots[v] = forest.root_of(v);
  });
  return roots;
}

std::vector<std::vector<Vertex>> component_vertices(const Graph& graph, int threads) {
  std::vector<std::vector<Vertex>> components;
  std::vector<Vertex> component_of = component_roots(graph, threads);
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    const Vertex root = component_of[v];
    component_of[v] = root == v ? static_cast<Vertex>(components.size()) : component_of[root];
    if (root == v) components.emplace_back();
    components[component_of[v]].push_back(v);
  }
  return components;
}

std::vector<Subgraph> split_into_components(const Graph& graph, int threads) {
  return induce_each(graph, component_vertices(graph, threads), threads);
}

std::vector<Subgraph> split_into_components(Graph&& graph, int threads) {
  std::vector<std::vector<Vertex>> lists = component_vertices(graph, threads);
  if (lists.size() != 1) return induce_each(graph, std::move(lists), threads);
  std::vector<Subgraph> whole;
  whole.push_back({std::move(graph), std::move(lists[0])});
  return whole;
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
