#include "rounding/local_search/local_search.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "arithmetic/random.hpp"
#include "graph/stable_set.hpp"
#include "graph/subgraph.hpp"
#include "graph/weights.hpp"
#include "rounding/local_search/cooling_cycle.hpp"
#include "rounding/local_search/penalty_search.hpp"
#include "rounding/local_search/recombine.hpp"
#include "rounding/local_search/subproblem.hpp"

namespace thetaset {
namespace {

// A cycle takes this share of all the work before it: cycles grow, and none has to pay off alone.
constexpr double kCycleShare = 0.2;
// The shortest cycle, as a multiple of copying its graph.
constexpr double kShortestCycle = 10;
// Each cycle draws its first heat from this range, since graphs freeze at different heats.
constexpr double kLeastFirstHeat = 0.015;
constexpr double kMostFirstHeat = 0.15;
// After so much cooling, little moves any more.
constexpr double kCoolingFactor = 20;
// Merging unfinished cycles into the best set may take this share of the work.
constexpr double kMergeShare = 0.1;
// On the graphs that suit it, the penalty search wins about as often as annealing.
constexpr double kPenaltyShare = 0.5;

// Copying a graph, or the like.
double copying_work(const Graph& graph) {
  return 2e-6 + 4e-8 * graph.vertex_count() + 1e-8 * static_cast<double>(graph.edge_count());
}

}  // namespace

class LocalSearch::State {
 public:
  State(const Graph& graph, std::uint64_t seed)
      : local_(induced_subgraph(graph, locality_order(graph))),
        local_number_(graph.vertex_count()),
        weights_(WeightUnit(graph).units_up(local_.graph)),
        random_(seed),
        subproblems_(local_.graph, random_.next()),
        work_(6 * copying_work(graph)) {
    for (Vertex v = 0; v < graph.vertex_count(); ++v) local_number_[local_.vertices[v]] = v;
    set_best(make_maximal(local_.graph));
    if (PenaltySearch::suits(graph)) penalty_search_.emplace(local_.graph, random_.next());
  }

  void offer(std::span<const Vertex> set, const Budget& budget) {
    auto renumbered = gather(local_number_, set);
    std::ranges::sort(renumbered);
    if (renumbered == best_) return;
    merge(renumbered, budget);
    subproblems_.remember(std::move(renumbered));
  }

  void focus_on(std::span<const Vertex> vertices) {
    subproblems_.focus_on(gather(local_number_, vertices));
  }

  void run(double work, double target, const Budget& budget) {
    const double end = work_ + work;
    if (local_.graph.edge_count() == 0) {
      work_ = end;  // A caller that waits for the work to pass must not wait for ever.
      return;
    }
    while (work_ < end && best_weight_ < target && !budget.expired()) {
      if (penalty_search_ && penalty_search_->work() < kPenaltyShare * work_) {
        climb(budget);
      } else {
        anneal(budget);
      }
    }
  }

  std::vector<Vertex> best() const {
    auto set = gather(local_.vertices, best_);
    std::ranges::sort(set);
    return set;
  }
  double best_weight() const { return best_weight_; }
  double work() const { return work_; }

 private:
  void climb(const Budget& budget) {
    const double before = penalty_search_->work();
    penalty_search_->climb();
    work_ += penalty_search_->work() - before;
    if (penalty_search_->best().size() > best_.size()) merge(penalty_search_->best(), budget);
  }

  void anneal(const Budget& budget) {
    if (!cycle_) return start_cycle();
    const double before = cycle_->work();
    const bool has_new_result = cycle_->advance(budget);
    work_ += cycle_->work() - before;
    if (!has_new_result) return;

    auto set = subproblem_.complete(cycle_->result());
    work_ += 1e-8 * static_cast<double>(set.size());
    if (cycle_->finished() || work_ >= next_merge_ || weight_of(local_.graph, set) > best_weight_) {
      merge(set, budget);
    }
    if (!cycle_->finished()) return;
    if (subproblem_.fixed.empty()) subproblems_.remember(std::move(set));
    cycle_.reset();
  }

  void start_cycle() {
    subproblem_ = subproblems_.next(best_);
    subproblem_weights_ = gather(weights_, subproblem_.part.vertices);
    const Graph& part = subproblem_.part.graph;
    work_ += copying_work(local_.graph) + copying_work(part);

    const double share = kCycleShare * part.vertex_count() / local_.graph.vertex_count();
    const double heat =
        kLeastFirstHeat * std::pow(kMostFirstHeat / kLeastFirstHeat, random_.uniform());
    const CoolingCycle::Plan plan{heat, heat / kCoolingFactor,
                                  std::max(share * work_, kShortestCycle * copying_work(part))};
    cycle_.emplace(part, subproblem_weights_, subproblem_.start, plan, random_.next());
    work_ += cycle_->work();
  }

  void merge(std::span<const Vertex> set, const Budget& budget) {
    auto merged = recombine(local_.graph, weights_, best_, set, budget);
    work_ += merged.work;
    next_merge_ = work_ + merged.work / kMergeShare;
    set_best(std::move(merged.set));
  }

  void set_best(std::vector<Vertex> set) {
    best_ = std::move(set);
    best_weight_ = weight_of(local_.graph, best_);
  }

  // All sets are kept in the numbers of this copy, in which neighbours lie close together.
  Subgraph local_;
  std::vector<Vertex> local_number_;
  std::vector<Units> weights_;
  Random random_;

  std::vector<Vertex> best_;
  double best_weight_ = 0;

  SubproblemChooser subproblems_;
  Subproblem subproblem_;
  std::vector<Units> subproblem_weights_;
  std::optional<CoolingCycle> cycle_;  // It refers to the two above.
  std::optional<PenaltySearch> penalty_search_;

  double work_;
  double next_merge_ = 0;
};

LocalSearch::LocalSearch(const Graph& graph, std::uint64_t seed)
    : state_(std::make_unique<State>(graph, seed)) {}
LocalSearch::~LocalSearch() = default;
LocalSearch::LocalSearch(LocalSearch&&) noexcept = default;
LocalSearch& LocalSearch::operator=(LocalSearch&&) noexcept = default;

void LocalSearch::offer(std::span<const Vertex> set, const Budget& budget) {
  state_->offer(set, budget);
}
void LocalSearch::focus_on(std::span<const Vertex> vertices) { state_->focus_on(vertices); }
void LocalSearch::run(double work, double target, const Budget& budget) {
  state_->run(work, target, budget);
}
std::vector<Vertex> LocalSearch::best() const { return state_->best(); }
double LocalSearch::best_weight() const { return state_->best_weight(); }
double LocalSearch::work() const { return state_->work(); }

}  // namespace thetaset
