// The maximum flow in which crown_search.cpp finds its crowns.
//
// The edge LP is max wᵀx with x_u + x_v ≤ 1 on the edges and 0 ≤ x ≤ 1. Its optimum is half the
// weight of a best stable set of the double cover, the bipartite graph with a left and a right copy
// of each vertex. In a bipartite graph, that set is what a minimum cut leaves, so one flow solves
// the LP exactly, in whole numbers.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/weights.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// A maximum flow through the bipartite double cover of a graph, which solves the edge LP. Node v
/// is the left copy of v and supplies w_v; node n + v is its right copy and takes at most w_v. Each
/// edge uv lets any amount pass from u to n + v and from v to n + u.
class DoubleCoverFlow {
 public:
  using Node = std::uint32_t;

  /// The graph must outlive it.
  DoubleCoverFlow(const Graph& graph, std::span<const Units> weights);
  static std::uint64_t bytes_needed(const Graph& graph);

  /// Push-relabel, first in first out, for a few passes over the arcs. Returns whether the flow is
  /// now a maximum.
  bool sweep(const Budget& budget);
  /// Whether it has had all the sweeps that it may.
  bool has_given_up() const;

  /// The flow from the left copy of v to its i-th neighbour.
  Units flow(Vertex v, Vertex i) const { return inflow_[reverse_[offsets_[v] + i]]; }
  /// The supply that the left copy of v could not send.
  Units unsent(Vertex v) const { return excess_[v]; }

  static constexpr Node kNoNode = UINT32_MAX;
  Vertex vertex_of(Node node) const { return static_cast<Vertex>(node < n_ ? node : node - n_); }
  /// Where the residual arc along the node's i-th edge leads, or kNoNode.
  Node successor(Node node, Vertex i) const {
    const std::int64_t arc = offsets_[vertex_of(node)] + i;
    if (node < n_) return n_ + heads_[arc];
    return inflow_[arc] > 0 ? heads_[arc] : kNoNode;
  }

 private:
  void send_greedily();
  void label_by_distance();
  void discharge(Node node);
  void push(Node node, Vertex i, Node target);
  void return_excess();

  const Graph& graph_;
  Node n_;
  std::span<const std::int64_t> offsets_;
  std::span<const Vertex> heads_;
  std::vector<std::uint32_t> reverse_;
  /// For the arc from v to u: the flow from u to n + v.
  std::vector<Units> inflow_;
  /// For the same arc: whether flow passes from v to n + u. Unlike the flows, it fits the cache.
  std::vector<bool> sends_;
  /// Negative for a right node that has room left.
  std::vector<Units> excess_;
  /// At most the distance to a node with room; kNoNode if none can be reached.
  std::vector<Node> labels_;
  std::vector<Vertex> next_edge_;
  std::vector<Node> active_;
  std::int64_t work_ = 0;
  int sweeps_ = 0;
};

}  // namespace thetaset
