#include "reduce/kernelizer.hpp"

#include <algorithm>
#include <utility>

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

}  // namespace

Kernelizer::Kernelizer(const Graph& graph, std::vector<Units> weights, const WeightUnit& unit,
                       RuleSet rules, int threads, std::vector<char> is_border)
    : reducer_(WorkingGraph(graph, std::move(weights), threads, std::move(is_border)), unit),
      rules_(rules) {
  const std::int64_t elements = graph.vertex_count() + 2 * graph.edge_count();
  work_limit_ = kBaseWork + kWorkPerElement * elements;
  wide_work_left_ = kBaseWork + kWideWorkPerElement * elements;
  const auto values = graph.weights();
  if (rules.folds && std::ranges::adjacent_find(values, std::not_equal_to()) == values.end()) {
    most_twin_degree_ = kMostUnweightedTwinDegree;
  }
  has_ended_ = rules == RuleSet::none();
  if (!has_ended_) wake_all();
}

void Kernelizer::advance(std::int64_t work, const Budget& budget) {
  const std::int64_t end = this->work() + work;
  while (!has_ended_ && this->work() < end) {
    const bool must_poll = crowns_ || graph_.work() >= next_poll_;
    if (must_poll && budget.expired()) return;
    if (crowns_) {
      seek_crowns(budget);
      continue;
    }
    if (must_poll) {
      next_poll_ = graph_.work() + kWorkBetweenPolls;
      has_ended_ = graph_.work() > work_limit_;
    }
    if (!has_ended_ && !visit_next()) start_round(budget);
  }
}

void Kernelizer::start_round(const Budget& budget) {
  const Vertex count = graph_.alive_count();
  const bool was_in_vain = count_before_round_ - count < kWorthwhileShare * count_before_round_;
  has_ended_ = (rounds_ > 0 && was_in_vain) || rounds_ == kMostRounds || count == 0;
  if (has_ended_) return;
  ++rounds_;
  count_before_round_ = count;
  if (!rules_.crowns) return wake_after_crowns();
  crowns_.emplace(reducer_, budget);
}

void Kernelizer::seek_crowns(const Budget& budget) {
  if (!crowns_->has_ended()) flow_work_ += crowns_->advance(budget);
  if (!crowns_->has_ended()) return;
  crowns_.reset();
  wake_after_crowns();
}

// Unconfined vertices and new edges matter further away than changes wake.
void Kernelizer::wake_after_crowns() {
  if (rules_.unconfined && reducer_.step_count() > steps_at_waking_) wake_all();
}

void Kernelizer::enqueue(Tier tier, Vertex v) {
  if ((waiting_[v] >> tier & 1) != 0) return;
  waiting_[v] |= 1 << tier;
  queues_[tier].vertices.push_back(v);
}

void Kernelizer::wake(Vertex v) {
  if (!graph_.alive(v) || graph_.is_border(v)) return;
  const Vertex degree = graph_.degree(v);
  enqueue(degree <= 2 ? kLowDegree : degree <= kWideDegree ? kLocal : kWide, v);
}

void Kernelizer::wake_all() {
  steps_at_waking_ = reducer_.step_count();
  waiting_.resize(graph_.size());
  for (Vertex v = 0; v < graph_.size(); ++v) wake(v);
}

// Returns false if no vertex waits.
bool Kernelizer::visit_next() {
  waiting_.resize(graph_.size());
  for (const Vertex v : graph_.touched()) wake(v);
  graph_.touched().clear();
  const auto queue =
      std::ranges::find_if(queues_, [](const Queue& each) { return !each.vertices.empty(); });
  if (queue == queues_.end()) return false;
  const auto tier = static_cast<Tier>(queue - queues_.begin());
  const auto coming = std::span(queue->vertices).subspan(queue->next);
  if (coming.size() > 2) reducer_.prefetch_for(coming[1], coming[2]);
  const Vertex v = queue->vertices[queue->next++];
  if (queue->next == queue->vertices.size()) {
    queue->vertices.clear();
    queue->next = 0;
  }
  waiting_[v] &= ~(1 << tier);
  if (graph_.alive(v)) visit(tier, v);
  return true;
}

void Kernelizer::visit(Tier tier, Vertex v) {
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

void Kernelizer::visit_wide(Vertex v) {
  if (wide_work_left_ <= 0) return;
  const std::int64_t work_before = graph_.work();
  try_theta_rules(v);
  wide_work_left_ -= graph_.work() - work_before;
}

bool Kernelizer::try_theta_rules(Vertex v) {
  return (rules_.leaves && reducer_.try_optimal_leaf(v)) ||
         (rules_.simplicial && reducer_.try_simplicial(v)) ||
         (rules_.heavy && reducer_.try_heavy(v)) ||
         (rules_.domination && reducer_.try_domination(v)) ||
         (rules_.twins && graph_.degree(v) <= most_twin_degree_ && reducer_.try_twin(v));
}

// At degree 2 a funnel is a fold that copies only the shorter row.
bool Kernelizer::try_shrinking_folds(Vertex v) {
  return (rules_.funnels && graph_.degree(v) == 2 && reducer_.try_funnel(v)) ||
         (rules_.folds && reducer_.try_fold(v));
}

}  // namespace thetaset
