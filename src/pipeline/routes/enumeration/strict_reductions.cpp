#include "pipeline/routes/enumeration/strict_reductions.hpp"

#include <algorithm>
#include <deque>

#include "graph/weights.hpp"

namespace thetaset {
namespace {

class StrictReducer {
 public:
  explicit StrictReducer(const Graph& graph)
      : graph_(graph),
        weights_(WeightUnit(graph).units_up(graph)),
        is_open_(weights_.size(), true),
        is_queued_(weights_.size()),
        blocked_at_(weights_.size()) {
    for (Vertex v = 0; v < graph.vertex_count(); ++v) enqueue(v);
  }

  StrictKernel run(const Budget& budget) && {
    while (!queue_.empty() && !budget.expired()) {
      const Vertex v = queue_.front();
      queue_.pop_front();
      is_queued_[v] = false;
      if (!is_open_[v]) continue;
      if (outweighs_neighbors(v)) {
        take(v);
      } else if (is_replaceable(v)) {
        remove(v);
      }
    }
    for (Vertex v = 0; v < graph_.vertex_count(); ++v) {
      if (is_open_[v]) kernel_.open.push_back(v);
    }
    return std::move(kernel_);
  }

 private:
  bool outweighs_neighbors(Vertex v) const {
    Units left = weights_[v];
    return std::ranges::all_of(graph_.neighbors(v), [&](Vertex u) {
      if (is_open_[u]) left -= weights_[u];
      return left > 0;
    });
  }

  // Whether N[u] ⊆ N[v], for a neighbour u of v.
  bool lies_within(Vertex u, Vertex v) const {
    return std::ranges::all_of(graph_.neighbors(u), [&](Vertex x) {
      return !is_open_[x] || x == v || graph_.adjacent(x, v);
    });
  }

  // It builds the stable set greedily, heaviest first.
  bool is_replaceable(Vertex v) {
    inner_.clear();
    for (const Vertex u : graph_.neighbors(v)) {
      if (is_open_[u] && lies_within(u, v)) inner_.push_back(u);
    }
    std::ranges::stable_sort(inner_, std::greater{}, [&](Vertex u) { return weights_[u]; });
    ++tests_;
    Units gathered = 0;
    for (const Vertex u : inner_) {
      if (blocked_at_[u] == tests_) continue;
      gathered += weights_[u];
      for (const Vertex x : graph_.neighbors(u)) blocked_at_[x] = tests_;
    }
    return gathered > weights_[v];
  }

  void take(Vertex v) {
    kernel_.taken.push_back(v);
    is_open_[v] = false;
    for (const Vertex u : graph_.neighbors(v)) {
      if (is_open_[u]) remove(u);
    }
  }

  // A neighbour that loses v may come to lie within one of its own neighbours. That is likely only
  // where it has few, and looking around each hub again and again would take quadratic time.
  void remove(Vertex v) {
    constexpr Vertex kFewNeighbors = 16;
    is_open_[v] = false;
    for (const Vertex u : graph_.neighbors(v)) {
      if (!is_open_[u]) continue;
      enqueue(u);
      if (graph_.degree(u) > kFewNeighbors) continue;
      for (const Vertex x : graph_.neighbors(u)) enqueue(x);
    }
  }

  void enqueue(Vertex v) {
    if (!is_open_[v] || is_queued_[v]) return;
    is_queued_[v] = true;
    queue_.push_back(v);
  }

  const Graph& graph_;
  std::vector<Units> weights_;
  std::vector<bool> is_open_;
  std::vector<bool> is_queued_;
  std::deque<Vertex> queue_;
  std::vector<Vertex> inner_;
  std::vector<std::int64_t> blocked_at_;  // The last test whose stable set had a neighbour of it.
  std::int64_t tests_ = 0;
  StrictKernel kernel_;
};

}  // namespace

StrictKernel reduce_strictly(const Graph& graph, const Budget& budget) {
  return StrictReducer(graph).run(budget);
}

}  // namespace thetaset
