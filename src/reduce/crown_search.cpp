#include "reduce/crown_search.hpp"

#include <algorithm>

#include "graph/adjacency.hpp"

namespace thetaset {
namespace {

using Node = DoubleCoverFlow::Node;
constexpr Node kNoNode = DoubleCoverFlow::kNoNode;

// Neighbours whose numbers differ by more than this are not expected to be in the cache together.
constexpr Vertex kCachedVertices = 20'000;

// The flow passes over the graph dozens of times, so a large, scattered one is worth renumbering.
Subgraph in_cache_order(Subgraph part, int threads) {
  std::int64_t far_edges = 0;
  for_each_edge(part.graph, [&](Vertex u, Vertex v, std::int64_t) {
    far_edges += v - u > kCachedVertices ? 1 : 0;
  });
  if (2 * far_edges <= part.graph.edge_count()) return part;
  Subgraph ordered = induced_subgraph(part.graph, locality_order(part.graph), threads);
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

CrownSearch::CrownSearch(Reducer& reducer, const Budget& budget)
    : reducer_(reducer),
      living_(in_cache_order(reducer.snapshot(budget.threads()), budget.threads())) {
  if (DoubleCoverFlow::bytes_needed(living_.graph) > budget.memory() / 2) return;
  weights_.reserve(living_.vertices.size());
  for (const Vertex v : living_.vertices) weights_.push_back(reducer.graph().weight(v));
  flow_.emplace(living_.graph, weights_);
}

std::int64_t CrownSearch::advance(const Budget& budget) {
  // A sweep labels both copies of the graph, and pushes about as long.
  constexpr std::int64_t kPassesPerSweep = 6;
  const bool is_maximal = flow_->sweep(budget);
  if (is_maximal) take_crowns(budget);
  if (is_maximal || flow_->has_given_up()) flow_.reset();
  return kPassesPerSweep * static_cast<std::int64_t>(size_of(living_.graph));
}

void CrownSearch::take_crowns(const Budget& budget) {
  received_.resize(weights_.size());
  take_if_crown(reached_by_unsent_supply(living_.graph, *flow_));
  if (reducer_.graph().alive_count() == 0 || budget.expired()) return;
  const VertexLists components = residual_components(living_.graph, *flow_);
  for (std::size_t i = 0; i < components.size(); ++i) take_if_crown(components[i]);
}

void CrownSearch::take_if_crown(std::span<const Vertex> left) {
  const auto is_alive = [&](Vertex v) { return reducer_.graph().alive(living_.vertices[v]); };
  if (!std::ranges::all_of(left, is_alive)) return;
  const auto for_each_arc = [&](auto&& visit) {
    for (const Vertex v : left) {
      const auto row = living_.graph.neighbors(v);
      for (Vertex i = 0; i < std::ssize(row); ++i) {
        if (is_alive(row[i])) visit(v, row[i], flow_->flow(v, i));
      }
    }
  };
  // A vertex of `left` can never be paid for, so `left` must be stable.
  for_each_arc([&](Vertex, Vertex h, Units) { received_[h] = 0; });
  for (const Vertex v : left) received_[v] = -weights_[v];
  for_each_arc([&](Vertex, Vertex h, Units flow) { received_[h] += flow; });
  bool is_crown = true;
  for_each_arc([&](Vertex, Vertex h, Units) { is_crown &= received_[h] == weights_[h]; });
  if (!is_crown) return;
  pairs_.clear();
  flows_.clear();
  for_each_arc([&](Vertex v, Vertex h, Units flow) {
    if (flow == 0) return;
    pairs_.insert(pairs_.end(), {living_.vertices[v], living_.vertices[h]});
    flows_.push_back(flow);
  });
  reducer_.take_crown(gather(living_.vertices, left), pairs_, flows_);
}

}  // namespace thetaset
