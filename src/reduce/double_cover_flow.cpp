#include "reduce/double_cover_flow.hpp"

#include <algorithm>

#include "graph/prefetch.hpp"

namespace thetaset {
namespace {

// Each sweep costs a few passes over the arcs. Large weighted grids need a few dozen.
constexpr int kMostSweeps = 200;
// Enough that looking at the clock costs nothing beside them.
constexpr Vertex kNodesBetweenPolls = 1 << 12;

}  // namespace

DoubleCoverFlow::DoubleCoverFlow(const Graph& graph, std::span<const Units> weights)
    : graph_(graph),
      n_(graph.vertex_count()),
      offsets_(Adjacency::offsets(graph)),
      heads_(Adjacency::heads(graph)),
      reverse_(heads_.size()),
      inflow_(heads_.size()),
      sends_(heads_.size()),
      excess_(2 * weights.size()) {
  for_each_arc_pair(graph, [&](std::int64_t, std::int64_t forward, std::int64_t backward) {
    reverse_[forward] = backward;
    reverse_[backward] = forward;
  });
  for (Node v = 0; v < n_; ++v) {
    excess_[v] = weights[v];
    excess_[n_ + v] = -weights[v];
  }
}

std::uint64_t DoubleCoverFlow::bytes_needed(const Graph& graph) {
  if (2 * graph.edge_count() > UINT32_MAX) return UINT64_MAX;
  return 41 * graph.edge_count() + 128 * std::int64_t{graph.vertex_count()};
}

bool DoubleCoverFlow::sweep(const Budget& budget) {
  if (sweeps_++ == 0) send_greedily();
  label_by_distance();
  const std::int64_t relabel_at = work_ + std::ssize(heads_) + n_;
  for (std::vector<Node> round; !active_.empty() && work_ < relabel_at;) {
    round.swap(active_);
    active_.clear();
    for (std::size_t i = 0; i < round.size(); ++i) {
      if ((i + 1) % kNodesBetweenPolls == 0 && budget.expired()) return false;
      discharge(round[i]);
    }
  }
  if (!active_.empty()) return false;
  return_excess();
  return true;
}

bool DoubleCoverFlow::has_given_up() const { return sweeps_ >= kMostSweeps; }

void DoubleCoverFlow::send_greedily() {
  for (Node u = 0; u < n_; ++u) {
    for (auto arc = offsets_[u]; arc < offsets_[u + 1] && excess_[u] > 0; ++arc) {
      const Node target = n_ + heads_[arc];
      const Units amount = std::min(excess_[u], -excess_[target]);
      if (amount == 0) continue;
      inflow_[reverse_[arc]] += amount;
      sends_[arc] = true;
      excess_[u] -= amount;
      excess_[target] += amount;
    }
  }
}

// A search backwards from the nodes with room. It also lists the active nodes anew.
void DoubleCoverFlow::label_by_distance() {
  labels_.assign(excess_.size(), kNoNode);
  next_edge_.assign(excess_.size(), 0);
  active_.clear();
  const auto reach = [&](Node node, Node label) {
    labels_[node] = label;
    active_.push_back(node);
  };
  for (Node node = n_; node < 2 * n_; ++node) {
    if (excess_[node] < 0) reach(node, 0);
  }
  const auto touch_label = [&](Node node) { __builtin_prefetch(&labels_[node]); };
  for (std::size_t next = 0; next < active_.size();) {
    prefetch_rows(graph_, active_, next, touch_label, [&](Node node) { return vertex_of(node); });
    const Node node = active_[next++];
    const Vertex v = vertex_of(node);
    for (auto arc = offsets_[v]; arc < offsets_[v + 1]; ++arc) {
      const Node source = node < n_ ? n_ + heads_[arc] : heads_[arc];
      if ((node < n_ && !sends_[arc]) || labels_[source] != kNoNode) continue;
      reach(source, labels_[node] + 1);
    }
  }
  std::erase_if(active_, [&](Node node) { return excess_[node] <= 0; });
  std::ranges::reverse(active_);  // Excess from far away gathers up what lies on its way.
}

void DoubleCoverFlow::discharge(Node node) {
  const Vertex degree = graph_.degree(vertex_of(node));
  Vertex& i = next_edge_[node];
  while (labels_[node] != kNoNode) {
    for (; i < degree; ++i) {
      ++work_;
      const Node target = successor(node, i);
      if (target == kNoNode || labels_[target] >= labels_[node]) continue;
      push(node, i, target);
      if (excess_[node] == 0) return;
    }
    Node least = kNoNode;
    for (i = 0; i < degree; ++i) {
      const Node target = successor(node, i);
      if (target != kNoNode) least = std::min(least, labels_[target]);
    }
    labels_[node] = least >= 2 * n_ ? kNoNode : least + 1;
    work_ += degree;
    i = 0;
  }
}

void DoubleCoverFlow::push(Node node, Vertex i, Node target) {
  const std::int64_t arc = offsets_[vertex_of(node)] + i;
  Units amount = excess_[node];
  if (node < n_) {
    inflow_[reverse_[arc]] += amount;
    sends_[arc] = true;
  } else {
    amount = std::min(amount, inflow_[arc]);
    inflow_[arc] -= amount;
    sends_[reverse_[arc]] = inflow_[arc] > 0;
  }
  excess_[node] -= amount;
  if (excess_[target] <= 0 && excess_[target] + amount > 0) active_.push_back(target);
  excess_[target] += amount;
}

void DoubleCoverFlow::return_excess() {
  for (Node node = n_; node < 2 * n_; ++node) {
    for (Vertex i = 0; excess_[node] > 0; ++i) {
      const Node source = successor(node, i);
      if (source != kNoNode) push(node, i, source);
    }
  }
}

}  // namespace thetaset
