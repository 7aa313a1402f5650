// The order in which the rules are tried.
//
// A rule can newly apply only near a change, so vertices wait in queues, and each change wakes
// those around it. Cheap rules go before dear ones, which then see a smaller graph. Crowns need a
// flow through the whole graph, so they are sought in rounds, whenever the queues are empty. The
// graph is a valid kernel after every step, so the work may stop anywhere.

#include "reduce/reduce.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "reduce/reducer.hpp"

namespace thetaset {
namespace {

// Work is counted in arcs read. These allowances keep it linear in the size of the graph.
constexpr std::int64_t kBaseWork = 20'000'000;
constexpr std::int64_t kWorkPerElement = 400;
constexpr std::int64_t kWideWorkPerElement = 16;
// Enough that looking at the clock costs nothing beside it.
constexpr std::int64_t kWorkBetweenPolls = 100'000;
// Above this degree a vertex is wide: it waits for the others, and gets the cheaper rules only.
constexpr Vertex kWideDegree = 48;
// Another round over the whole graph is made only if the last one removed this share of it.
constexpr double kWorthwhileShare = 0.01;
// Each round costs a flow, so their number is bounded too.
constexpr int kMostRounds = 12;
// Without weights, merged twins of up to this degree are then folded away. One of higher degree
// would stay, and make the kernel weighted.
constexpr Vertex kMostUnweightedTwinDegree = 3;

// From this size on, the dear rules take over a tenth of a second. A graph is full of triangles if
// so many of the sampled vertices lie in one.
constexpr Vertex kLeastMeshVertices = 30'000;
constexpr Vertex kMeshSamples = 200;
constexpr double kLeastTriangleShare = 0.75;

// A vertex waits in each tier that may apply to it. A tier runs only when those before are empty.
enum Tier : std::uint8_t {
  kLowDegree,   // Degree 2 or less: the rules that keep θ, and the folds that shrink the graph.
  kLocal,       // The same rules, up to kWideDegree.
  kWide,        // Above it: the rules that keep θ, within their own allowance.
  kUnconfined,  // The search for a refutation, which looks beyond the neighbours.
  kRewiring,    // Funnels and light folds, which may add edges.
  kTierCount
};

class Worklist {
 public:
  Worklist(Reducer& reducer, const Graph& original, RuleSet rules, const Budget& budget)
      : reducer_(reducer), graph_(reducer.graph()), rules_(rules), budget_(budget) {
    const std::int64_t elements = original.vertex_count() + 2 * original.edge_count();
    work_limit_ = kBaseWork + kWorkPerElement * elements;
    wide_work_left_ = kBaseWork + kWideWorkPerElement * elements;
    const auto weights = original.weights();
    if (rules.folds && std::ranges::adjacent_find(weights, std::not_equal_to()) == weights.end()) {
      most_twin_degree_ = kMostUnweightedTwinDegree;
    }
  }

  void run() {
    wake_all();
    drain();
    for (int round = 0; round < kMostRounds && graph_.alive_count() > 0 && !must_stop(); ++round) {
      const Vertex before = graph_.alive_count();
      if (rules_.crowns) reducer_.remove_crowns(budget_);
      // Unconfined vertices and new edges matter further away than changes wake.
      if (rules_.unconfined && reducer_.step_count() > steps_at_waking_) wake_all();
      drain();
      if (before - graph_.alive_count() < kWorthwhileShare * before) break;
    }
  }

 private:
  struct Queue {
    std::vector<Vertex> vertices;
    std::size_t next = 0;
  };

  bool must_stop() {
    if (graph_.work() >= next_poll_) {
      next_poll_ = graph_.work() + kWorkBetweenPolls;
      stopped_ = graph_.work() > work_limit_ || budget_.expired();
    }
    return stopped_;
  }

  bool lies_in_triangle(Vertex v) {
    const auto row = graph_.neighbors(v);
    const auto some = row.first(std::min<std::size_t>(row.size(), kWideDegree));
    return std::ranges::any_of(some, [&](Vertex a) {
      return std::ranges::any_of(some, [&](Vertex b) { return a < b && graph_.adjacent(a, b); });
    });
  }

  // Where the cheap rules have removed most of the graph, the others are likely to finish it.
  bool is_large_mesh() {
    if (graph_.alive_count() < std::max(kLeastMeshVertices, graph_.size() / 2)) return false;
    double sampled = 0;
    double in_triangles = 0;
    for (std::int64_t v = 0; v < graph_.size(); v += graph_.size() / kMeshSamples) {
      if (!graph_.alive(v)) continue;
      ++sampled;
      in_triangles += lies_in_triangle(v) ? 1 : 0;
    }
    return in_triangles > kLeastTriangleShare * sampled;
  }

  void enqueue(Tier tier, Vertex v) {
    if ((waiting_[v] >> tier & 1) != 0) return;
    waiting_[v] |= 1 << tier;
    queues_[tier].vertices.push_back(v);
  }

  void wake(Vertex v) {
    if (!graph_.alive(v)) return;
    const Vertex degree = graph_.degree(v);
    enqueue(degree <= 2 ? kLowDegree : degree <= kWideDegree ? kLocal : kWide, v);
  }

  void wake_all() {
    steps_at_waking_ = reducer_.step_count();
    waiting_.resize(graph_.size());
    for (Vertex v = 0; v < graph_.size(); ++v) wake(v);
  }

  void drain() {
    while (!must_stop()) {
      waiting_.resize(graph_.size());
      for (const Vertex v : graph_.touched()) wake(v);
      graph_.touched().clear();
      const auto queue =
          std::ranges::find_if(queues_, [](const Queue& each) { return !each.vertices.empty(); });
      if (queue == queues_.end()) return;
      const auto tier = static_cast<Tier>(queue - queues_.begin());
      if (tier >= kUnconfined && std::exchange(rules_.leaves_meshes, false) && is_large_mesh()) {
        work_limit_ = next_poll_ = 0;
        return;
      }
      const auto coming = std::span(queue->vertices).subspan(queue->next);
      if (coming.size() > 2) reducer_.prefetch_for(coming[1], coming[2]);
      const Vertex v = queue->vertices[queue->next++];
      if (queue->next == queue->vertices.size()) {
        queue->vertices.clear();
        queue->next = 0;
      }
      waiting_[v] &= ~(1 << tier);
      if (graph_.alive(v)) visit(tier, v);
    }
  }

  void visit(Tier tier, Vertex v) {
    if (tier == kWide) return visit_wide(v);
    if (graph_.degree(v) > kWideDegree) return;
    if (tier == kUnconfined) {
      reducer_.try_unconfined(v);
    } else if (tier == kRewiring) {
      if (rules_.funnels && reducer_.try_funnel(v)) return;
      if (rules_.folds) reducer_.try_light_fold(v);
    } else if (!try_theta_rules(v) && !try_shrinking_folds(v)) {
      if (rules_.unconfined) enqueue(kUnconfined, v);
      if (rules_.funnels || rules_.folds) enqueue(kRewiring, v);
    }
  }

  void visit_wide(Vertex v) {
    if (wide_work_left_ <= 0) return;
    const std::int64_t work_before = graph_.work();
    try_theta_rules(v);
    wide_work_left_ -= graph_.work() - work_before;
  }

  bool try_theta_rules(Vertex v) {
    return (rules_.leaves && reducer_.try_optimal_leaf(v)) ||
           (rules_.simplicial && reducer_.try_simplicial(v)) ||
           (rules_.heavy && reducer_.try_heavy(v)) ||
           (rules_.domination && reducer_.try_domination(v)) ||
           (rules_.twins && graph_.degree(v) <= most_twin_degree_ && reducer_.try_twin(v));
  }

  // At degree 2 a funnel is a fold that copies only the shorter row.
  bool try_shrinking_folds(Vertex v) {
    return (rules_.funnels && graph_.degree(v) == 2 && reducer_.try_funnel(v)) ||
           (rules_.folds && reducer_.try_fold(v));
  }

  Reducer& reducer_;
  WorkingGraph& graph_;
  RuleSet rules_;
  const Budget& budget_;
  Vertex most_twin_degree_ = INT32_MAX;
  std::array<Queue, kTierCount> queues_;
  std::vector<std::uint8_t> waiting_;  // One bit for each tier.
  std::size_t steps_at_waking_ = 0;
  std::int64_t work_limit_ = 0;
  std::int64_t wide_work_left_ = 0;
  std::int64_t next_poll_ = 0;
  bool stopped_ = false;
};

Kernel reduce_owned(const Graph& graph, std::vector<Units> weights, const WeightUnit& unit,
                    RuleSet rules, const Budget& budget) {
  Reducer reducer(graph, std::move(weights), unit);
  Worklist(reducer, graph, rules, budget).run();
  return std::move(reducer).finish(graph);
}

}  // namespace

Kernel reduce(const Graph& graph, const WeightUnit& unit, RuleSet rules, const Budget& budget) {
  return reduce_owned(graph, unit.units_up(graph), unit, rules, budget);
}

Kernel reduce(const Graph& graph, std::span<const Units> weights, const WeightUnit& unit,
              RuleSet rules, const Budget& budget) {
  return reduce_owned(graph, {weights.begin(), weights.end()}, unit, rules, budget);
}

}  // namespace thetaset
