#include "rounding/local_search/local_search.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <optional>

#include "graph/stable_set.hpp"
#include "graph/subgraph.hpp"
#include "graph/weights.hpp"
#include "rounding/local_search/cooling_cycle.hpp"
#include "rounding/local_search/recombine.hpp"
#include "support/random.hpp"

namespace thetaset {
namespace {

// A cycle takes this share of all the work before it, so that cycles grow without waste.
constexpr double kCycleShare = 0.15;
// Copying a graph, or the like, for each of its vertices and edges.
constexpr double kSecondsPerCopiedItem = 2e-8;
// The shortest cycle, as a multiple of copying its graph.
constexpr double kShortestCycle = 10;
// Each cycle draws its first heat from this range, since graphs freeze at different heats.
constexpr double kLeastFirstHeat = 0.02;
constexpr double kMostFirstHeat = 0.2;
constexpr double kCoolingFactor = 25;
// Merging into the best set may take this share of the work.
constexpr double kMergeShare = 0.1;
// How many recent sets decide which vertices are in dispute.
constexpr std::size_t kRecentSets = 6;
// One temperature serves weights within about this ratio.
constexpr double kWeightRange = 64;

// The part of the graph that a cycle works on, and the vertices outside it that stay chosen.
struct Scope {
  Subgraph part;
  std::vector<Units> weights;
  std::vector<Vertex> fixed;
};

double copying_work(const Graph& graph) {
  return kSecondsPerCopiedItem *
         static_cast<double>(graph.vertex_count() + graph.edge_count() + 100);
}

}  // namespace

class LocalSearch::State {
 public:
  State(const Graph& graph, std::uint64_t seed)
      : local_(induced_subgraph(graph, locality_order(graph))),
        local_number_(graph.vertex_count()),
        unit_(graph),
        weights_(unit_.units_up(local_.graph)),
        random_(seed),
        work_(4 * copying_work(graph)) {
    for (Vertex v = 0; v < graph.vertex_count(); ++v) local_number_[local_.vertices[v]] = v;
    set_best(make_maximal(local_.graph));
  }

  void offer(std::span<const Vertex> set, const Budget& budget) {
    auto renumbered = gather(local_number_, set);
    std::ranges::sort(renumbered);
    if (renumbered == best_) return;
    merge(renumbered, budget);
    remember(std::move(renumbered));
  }

  void run(double work, double target, const Budget& budget) {
    if (local_.graph.edge_count() == 0) return;
    const double end = work_ + work;
    while (work_ < end && best_weight_ < target && !budget.expired()) {
      if (!cycle_) start_cycle();
      const double before = cycle_->work();
      const bool harvested = cycle_->advance(budget);
      work_ += cycle_->work() - before;
      if (harvested) take_harvest(budget);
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
  void set_best(std::vector<Vertex> set) {
    best_ = std::move(set);
    best_weight_ = weight_of(local_.graph, best_);
  }

  void merge(std::span<const Vertex> set, const Budget& budget) {
    auto merged = recombine(local_.graph, weights_, best_, set, budget);
    work_ += merged.work;
    next_merge_ = work_ + merged.work / kMergeShare;
    set_best(std::move(merged.set));
  }

  void remember(std::vector<Vertex> set) {
    recent_.push_back(std::move(set));
    if (recent_.size() > kRecentSets) recent_.pop_front();
  }

  void take_harvest(const Budget& budget) {
    std::vector<Vertex> set;
    std::ranges::merge(gather(scope_.part.vertices, cycle_->result()), scope_.fixed,
                       std::back_inserter(set));
    if (cycle_->finished() || work_ >= next_merge_ || weight_of(local_.graph, set) > best_weight_) {
      merge(set, budget);
    }
    if (!cycle_->finished()) return;
    if (scope_.fixed.empty()) remember(std::move(set));
    cycle_.reset();
  }

  // The vertices that some of the best and the recent sets hold, but not all.
  std::vector<bool> disputed_vertices() const {
    std::vector<std::size_t> votes(local_.graph.vertex_count());
    for (const Vertex v : best_) ++votes[v];
    for (const auto& set : recent_) {
      for (const Vertex v : set) ++votes[v];
    }
    std::vector<bool> disputed;
    for (const std::size_t count : votes) disputed.push_back(count > 0 && count <= recent_.size());
    return disputed;
  }

  std::vector<bool> vertices_up_to(double weight) const {
    std::vector<bool> light;
    for (const double own : local_.graph.weights()) light.push_back(own <= weight);
    return light;
  }

  // Cycles take turns: the whole graph, ever lighter vertices alone, the disputed vertices.
  std::vector<bool> next_open_vertices() {
    const auto [lightest, heaviest] = std::ranges::minmax(local_.graph.weights());
    const double ceiling = heaviest * std::pow(kWeightRange, -turn_++);
    if (ceiling >= lightest) return vertices_up_to(ceiling);
    turn_ = 0;
    return disputed_vertices();
  }

  // The best set stays as it is outside the open vertices.
  Scope scope_of(std::vector<bool> open) const {
    Scope scope;
    for (const Vertex v : best_) {
      if (open[v]) continue;
      scope.fixed.push_back(v);
      for (const Vertex u : local_.graph.neighbors(v)) open[u] = false;
    }
    std::vector<Vertex> vertices;
    for (Vertex v = 0; v < local_.graph.vertex_count(); ++v) {
      if (open[v]) vertices.push_back(v);
    }
    scope.weights = gather(weights_, vertices);
    scope.part = induced_subgraph(local_.graph, std::move(vertices));
    return scope;
  }

  void start_cycle() {
    do {
      scope_ = scope_of(next_open_vertices());
      work_ +=
          copying_work(scope_.part.graph) + kSecondsPerCopiedItem * local_.graph.vertex_count();
    } while (scope_.part.graph.edge_count() == 0);

    const Graph& graph = scope_.part.graph;
    std::vector<Vertex> start;
    for (Vertex v = 0; v < graph.vertex_count(); ++v) {
      if (std::ranges::binary_search(best_, scope_.part.vertices[v])) start.push_back(v);
    }
    const double share = kCycleShare * graph.vertex_count() / local_.graph.vertex_count();
    const double heat =
        kLeastFirstHeat * std::pow(kMostFirstHeat / kLeastFirstHeat, random_.uniform());
    const CoolingCycle::Plan plan{heat, heat / kCoolingFactor,
                                  std::max(share * work_, kShortestCycle * copying_work(graph))};
    cycle_.emplace(graph, scope_.weights, start, plan, random_.next());
  }

  // All sets are kept in the numbers of this copy, in which neighbours lie close together.
  Subgraph local_;
  std::vector<Vertex> local_number_;
  WeightUnit unit_;
  std::vector<Units> weights_;
  Random random_;

  std::vector<Vertex> best_;
  double best_weight_ = 0;
  std::deque<std::vector<Vertex>> recent_;

  int turn_ = 0;
  Scope scope_;
  std::optional<CoolingCycle> cycle_;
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
void LocalSearch::run(double work, double target, const Budget& budget) {
  state_->run(work, target, budget);
}
std::vector<Vertex> LocalSearch::best() const { return state_->best(); }
double LocalSearch::best_weight() const { return state_->best_weight(); }
double LocalSearch::work() const { return state_->work(); }

}  // namespace thetaset
