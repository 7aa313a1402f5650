// The crown rule: take a stable set I that pays for all its neighbours.
//
// Suppose that each i in I sends at most w_i along its edges, and that each neighbour h of I
// receives exactly w_h. Those edges, and each i alone with what it kept, are a clique cover of N[I]
// with the total w(I). So no set gains more within N[I] than I does, and I excludes nothing outside
// N[I]. Such amounts are read from a maximum flow through the double cover.
//
// A set of nodes that no residual arc leaves, and that holds no vertex twice, is a crown: its left
// nodes are stable, and their flow fills all their neighbours. The first such set is what the
// unsent supply reaches. The others are strongly connected components, taken sinks first (Iwata,
// Oka and Yoshida); these are what solves a bipartite graph with a perfect matching.

#include <algorithm>

#include "graph/adjacency.hpp"
#include "reduce/double_cover_flow.hpp"
#include "reduce/reducer.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

using Node = DoubleCoverFlow::Node;
constexpr Node kNoNode = DoubleCoverFlow::kNoNode;

// Neighbours whose numbers differ by more than this are not expected to be in the cache together.
constexpr Vertex kCachedVertices = 20'000;

// The flow passes over the graph dozens of times, so a large, scattered one is worth renumbering.
Subgraph in_cache_order(Subgraph part) {
  std::int64_t far_edges = 0;
  for_each_edge(part.graph, [&](Vertex u, Vertex v, std::int64_t) {
    far_edges += v - u > kCachedVertices ? 1 : 0;
  });
  if (2 * far_edges <= part.graph.edge_count()) return part;
  Subgraph ordered = induced_subgraph(part.graph, locality_order(part.graph));
  return {std::move(ordered.graph), gather(part.vertices, ordered.vertices)};
}

std::vector<Vertex> reached_by_unsent_supply(const Graph& graph, const DoubleCoverFlow& flow) {
  const Node n = graph.vertex_count();
  std::vector<Node> reached;
  std::vector<bool> seen(2 * n);
  for (Node v = 0; v < n; ++v) {
    seen[v] = flow.unsent(v) > 0;
    if (seen[v]) reached.push_back(v);
  }
  std::vector<Vertex> left;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const Node node = reached[next];
    if (node < n) left.push_back(node);
    for (Vertex i = 0; i < graph.degree(flow.vertex_of(node)); ++i) {
      const Node target = flow.successor(node, i);
      if (target == kNoNode || seen[target]) continue;
      seen[target] = true;
      reached.push_back(target);
    }
  }
  return left;
}

// The left nodes of each strongly connected component of the residual graph, sinks first (Tarjan).
VertexLists residual_components(const Graph& graph, const DoubleCoverFlow& flow) {
  struct Visit {
    Node node;
    Node rank;  // Its place on `open`, from 1.
    Vertex next_edge;
  };
  const Node n = graph.vertex_count();
  std::vector<Node> lowest(2 * n, 0);  // 0 before the visit, kNoNode once in a component.
  std::vector<Node> open;
  std::vector<Visit> path;
  std::vector<Vertex> left;
  VertexLists components;
  const auto enter = [&](Node node) {
    open.push_back(node);
    lowest[node] = open.size();
    path.push_back({node, lowest[node], 0});
  };
  for (Node root = 0; root < n; ++root) {
    if (lowest[root] == 0) enter(root);
    while (!path.empty()) {
      Visit& visit = path.back();
      if (visit.next_edge < graph.degree(flow.vertex_of(visit.node))) {
        const Node target = flow.successor(visit.node, visit.next_edge);
        if (target != kNoNode && lowest[target] == 0) {
          enter(target);  // The same edge is read again afterwards.
          continue;
        }
        if (target != kNoNode) lowest[visit.node] = std::min(lowest[visit.node], lowest[target]);
        ++visit.next_edge;
        continue;
      }
      if (lowest[visit.node] == visit.rank) {
        for (left.clear(); open.size() >= visit.rank; open.pop_back()) {
          lowest[open.back()] = kNoNode;
          if (open.back() < n) left.push_back(open.back());
        }
        if (!left.empty()) components.push_back(left);
      }
      path.pop_back();
    }
  }
  return components;
}

}  // namespace

// `pairs` lists the two ends of each edge with flow, the crown's end first.
void Reducer::take_crown(std::span<const Vertex> crown, std::span<const Vertex> pairs) {
  THETASET_ASSERT(pairs.size() % 2 == 0);
  if (!pairs.empty()) log(StepKind::crown, pairs);
  for (std::size_t i = 0; i < pairs.size(); i += 2) {
    if (graph_.alive(pairs[i])) take(pairs[i]);
  }
  // Those that sent no flow are isolated now.
  for (const Vertex v : crown) {
    if (graph_.alive(v)) transfer_weight(v);
  }
}

void Reducer::remove_crowns(const Budget& budget) {
  const Subgraph living = in_cache_order(graph_.snapshot(unit_));
  if (DoubleCoverFlow::bytes_needed(living.graph) > budget.memory() / 2) return;
  std::vector<Units> weights;
  weights.reserve(living.vertices.size());
  for (const Vertex v : living.vertices) weights.push_back(graph_.weight(v));
  DoubleCoverFlow flow(living.graph, weights);
  if (!flow.maximize(budget)) return;

  const auto is_alive = [&](Vertex v) { return graph_.alive(living.vertices[v]); };
  std::vector<Units> received(weights.size());
  const auto take_if_crown = [&](std::span<const Vertex> left) {
    if (!std::ranges::all_of(left, is_alive)) return;
    const auto for_each_arc = [&](auto&& visit) {
      for (const Vertex v : left) {
        const auto row = living.graph.neighbors(v);
        for (Vertex i = 0; i < std::ssize(row); ++i) {
          if (is_alive(row[i])) visit(v, row[i], i);
        }
      }
    };
    // A vertex of `left` can never be paid for, so `left` must be stable.
    for_each_arc([&](Vertex, Vertex h, Vertex) { received[h] = 0; });
    for (const Vertex v : left) received[v] = -weights[v];
    for_each_arc([&](Vertex v, Vertex h, Vertex i) { received[h] += flow.flow(v, i); });
    bool is_crown = true;
    for_each_arc([&](Vertex, Vertex h, Vertex) { is_crown &= received[h] == weights[h]; });
    if (!is_crown) return;
    listed_.clear();
    for_each_arc([&](Vertex v, Vertex h, Vertex i) {
      if (flow.flow(v, i) == 0) return;
      listed_.insert(listed_.end(), {living.vertices[v], living.vertices[h]});
      kernel_.steps.flows.push_back(flow.flow(v, i));
    });
    take_crown(gather(living.vertices, left), listed_);
  };
  take_if_crown(reached_by_unsent_supply(living.graph, flow));
  if (graph_.alive_count() == 0 || budget.expired()) return;
  const VertexLists components = residual_components(living.graph, flow);
  for (std::size_t i = 0; i < components.size(); ++i) take_if_crown(components[i]);
}

}  // namespace thetaset
