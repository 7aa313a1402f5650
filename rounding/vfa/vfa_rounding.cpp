#include "rounding/vfa/vfa_rounding.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "arithmetic/directed.hpp"
#include "arithmetic/random.hpp"
#include "graph/adjacency.hpp"
#include "graph/stable_set.hpp"
#include "graph/subgraph.hpp"
#include "rounding/vfa/exact_evaluator.hpp"
#include "rounding/vfa/iterative_evaluator.hpp"
#include "rounding/vfa/partial_set.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// The exact evaluator.

// Rounding a component of n vertices with the exact evaluator takes about this times n³ seconds.
constexpr double kExactSecondsPerCube = 1e-10;
// What all the inverses and downdates of one graph may take, and what its exact losses may.
constexpr double kExactSeconds = 1;
// From this density on, a neighbourhood is too large a part of the graph for local solves.
constexpr double kDenseShare = 0.02;
// The inverse of a larger graph could not be interrupted soon enough.
constexpr Vertex kMostExactVertices = 4000;
// Even the dearest pick compares this many candidates.
constexpr Vertex kShortestList = 8;

// The iterative evaluator.

// A round picks this share of the vertices: few enough that the picks seldom interact.
constexpr double kRoundShare = 0.02;
// The first picks choose among symmetric solutions, and must agree across the whole graph. So a
// round adds at most this share to the picks before it.
constexpr double kRoundGrowth = 0.3;
// The candidates for each pick, those with the largest y. A local loss misjudges a vertex whose
// removal moves y far away, so it must not choose among all vertices.
constexpr Vertex kCandidatesPerPick = 2;
// A local loss has settled within this neighbourhood and these steps.
constexpr std::int64_t kLossArcs = 1000;
constexpr int kLossSteps = 15;
// A round's steps toward y, times the graph's size, stay below this; the next round goes on warm.
constexpr double kRoundStepsTimesSize = 5e7;
constexpr int kFewestRoundSteps = 40;

// Further passes. They run in waves of a fixed size, so that the threads cannot change the result.
constexpr int kPassesPerWave = 4;
constexpr double kMostPasses = 16;

// Breaks the ties among scores: each moves at random, within the accuracy of V.
class TieBreaker {
 public:
  TieBreaker() = default;
  TieBreaker(double accuracy, std::uint64_t seed) : accuracy_(accuracy), random_(seed) {}

  void shake(std::span<double> scores, double value) {
    for (double& score : scores) score += accuracy_ * value * random_.uniform();
  }
  TieBreaker split() { return {accuracy_, random_.next()}; }

 private:
  double accuracy_ = 0;
  Random random_{0};
};

// `scores[i]` belongs to vertices[i].
std::vector<Vertex> best_scored(std::span<const Vertex> vertices, std::span<const double> scores) {
  return gather(vertices, by_decreasing(scores));
}

// Copying and factorising the smaller of the removal and the rest.
double exact_loss_seconds(Vertex removed, Vertex remaining) {
  const double order = std::min(removed, remaining - removed);
  return 5e-7 + order * order * (4e-9 + 2e-11 * order) + 2e-8 * removed;
}

// argmax w_j + V(I ∖ N[j]), over as many j of the largest y_j as `allowance` pays for.
Vertex best_exact_pick(const Graph& graph, const ExactEvaluator& vfa, const PartialSet& partial,
                       double allowance, TieBreaker& ties, double& work, const Budget& budget) {
  std::vector<double> scores;
  for (const Vertex v : vfa.remaining()) scores.push_back(vfa.solution(v));
  std::vector<Vertex> shortlist;
  double spent = 0;
  for (const Vertex v : best_scored(vfa.remaining(), scores)) {
    if (spent > allowance && shortlist.size() >= kShortestList) break;
    spent += exact_loss_seconds(partial.degree(v) + 1, partial.remaining_count());
    shortlist.push_back(v);
  }
  work += spent;
  scores.assign(shortlist.size(), -kInfinity);
  run_tasks(shortlist.size(), budget.threads(), [&](std::size_t i) {
    if (budget.expired()) return;
    scores[i] = graph.weight(shortlist[i]) - vfa.loss(closed_neighborhood(graph, shortlist[i]));
  });
  ties.shake(scores, vfa.value());
  return shortlist[std::ranges::max_element(scores) - scores.begin()];
}

// Algorithm 3, one pick at a time. The losses may take `seconds_per_vertex` for each vertex that a
// pick is expected to remove. Stops short if the budget expires.
RoundedSet round_exactly(const VfaSystem& system, double seconds_per_vertex, TieBreaker ties,
                         const Budget& budget) {
  const Graph& graph = system.graph;
  ExactEvaluator vfa(system);
  PartialSet partial(graph);
  double work = kExactSecondsPerCube * std::pow(graph.vertex_count(), 3);
  while (partial.remaining_count() > 0 && !budget.expired()) {
    std::vector<Vertex> gone;
    double arcs = 0;
    for (const Vertex v : vfa.remaining()) {
      if (partial.remains(v)) {
        arcs += partial.degree(v);
      } else {
        gone.push_back(v);
      }
    }
    vfa.remove(gone);
    const double allowance = seconds_per_vertex * (1 + arcs / partial.remaining_count());
    partial.take(best_exact_pick(graph, vfa, partial, allowance, ties, work, budget));
    partial.take_leaves();
  }
  return {partial.taken(), work};
}

// Algorithm 3 on a whole graph. It holds the system of the vertices that remain.
class SdpRounding final : public RoundingVfa {
 public:
  SdpRounding(const Graph& graph, const Dual& dual, const RoundingOptions& options,
              const TieBreaker& ties = {})
      : graph_(graph),
        ties_(ties),
        tolerance_(options.vfa_tolerance),
        system_(make_vfa_system(graph, dual, options.regularization)),
        original_(graph.vertex_count()),
        solution_(graph.vertex_count()) {
    std::iota(original_.begin(), original_.end(), 0);
  }

  bool has_free_vertices() const override { return !original_.empty(); }
  std::vector<Vertex> ranking() const override { return best_scored(original_, solution_); }
  double work() const override { return work_; }

  std::vector<Vertex> pick(const Budget& budget) override {
    budget_ = budget;
    if (!std::exchange(has_begun_, true)) {
      PartialSet partial(system_.graph);
      partial.take_leaves();
      accept(partial);
    } else {
      round_small_components();
      if (!original_.empty()) pick_a_round();
    }
    return std::exchange(picked_, {});
  }

 private:
  bool suits_exact_evaluator(std::span<const Vertex> component) const {
    const auto order = static_cast<double>(component.size());
    double arcs = 0;
    for (const Vertex v : component) arcs += system_.graph.degree(v);
    const bool cheap =
        kExactSecondsPerCube * order * order * graph_.vertex_count() <= kExactSeconds;
    const bool dense = arcs >= kDenseShare * order * order && order <= kMostExactVertices;
    // Components run side by side, but the choice must not depend on the thread count.
    const bool fits = 4 * sizeof(double) * order * order <= static_cast<double>(budget_.memory());
    return (cheap || dense) && fits;
  }

  void round_small_components() {
    std::vector<std::vector<Vertex>> small;
    std::vector<Vertex> others;
    for (auto& component : component_vertices(system_.graph)) {
      if (suits_exact_evaluator(component)) {
        small.push_back(std::move(component));
      } else {
        others.insert(others.end(), component.begin(), component.end());
      }
    }
    if (small.empty()) return;
    std::vector<RoundedSet> sets(small.size());
    std::vector<TieBreaker> ties(small.size());
    for (TieBreaker& each : ties) each = ties_.split();
    const Budget share = small.size() == 1 ? budget_ : budget_.with_threads(1);
    run_tasks(small.size(), budget_.threads(), [&](std::size_t i) {
      if (share.expired()) return;
      sets[i] = round_exactly(induced_system(system_, small[i]),
                              kExactSeconds / graph_.vertex_count(), ties[i], share);
    });
    for (std::size_t i = 0; i < small.size(); ++i) {
      for (const Vertex v : sets[i].set) picked_.push_back(original_[small[i][v]]);
      work_ += sets[i].work;
    }
    std::sort(others.begin(), others.end());
    keep(others);
  }

  void pick_a_round() {
    const Graph& graph = system_.graph;
    const int steps =
        std::max(kFewestRoundSteps, static_cast<int>(kRoundStepsTimesSize / size_of(graph)));
    IterativeEvaluator vfa(system_, std::move(solution_), {tolerance_, steps}, budget_);
    solution_.assign(vfa.solution().begin(), vfa.solution().end());

    const double room = room_for_picks(graph, kRoundShare);
    const auto picks = static_cast<Vertex>(1 + std::min(room, kRoundGrowth * picks_));
    auto shortlist = by_decreasing(solution_);
    shortlist.resize(std::min<std::size_t>(shortlist.size(),
                                           std::max(kShortestList, kCandidatesPerPick * picks)));
    std::vector<std::vector<Vertex>> removals;
    removals.reserve(shortlist.size());
    for (const Vertex v : shortlist) removals.push_back(closed_neighborhood(graph, v));
    auto scores = vfa.losses(removals, {tolerance_, kLossSteps, kLossArcs}, budget_);
    for (std::size_t i = 0; i < scores.size(); ++i) {
      scores[i] = graph.weight(shortlist[i]) - scores[i];
    }
    ties_.shake(scores, vfa.value() / picks);
    work_ += vfa.work();

    PartialSet partial(graph);
    picks_ += partial.take_in_order(best_scored(shortlist, scores), picks);
    accept(partial);
  }

  void accept(const PartialSet& partial) {
    for (const Vertex v : partial.taken()) picked_.push_back(original_[v]);
    keep(partial.remaining());
  }

  void keep(std::span<const Vertex> vertices) {
    system_ = induced_system(system_, vertices);
    original_ = gather(original_, vertices);
    solution_ = gather(solution_, vertices);
  }

  const Graph& graph_;
  TieBreaker ties_;
  double tolerance_;
  Budget budget_;
  VfaSystem system_;
  std::vector<Vertex> original_;  // The numbers in graph_ of the system's vertices.
  std::vector<double> solution_;  // The latest y.
  Vertex picks_ = 0;
  bool has_begun_ = false;
  std::vector<Vertex> picked_;  // In the present call of pick().
  double work_ = 0;
};

}  // namespace

std::unique_ptr<RoundingVfa> make_sdp_rounding(const Graph& graph, const Dual& proved,
                                               const RoundingOptions& options) {
  return std::make_unique<SdpRounding>(graph, proved, options);
}

// The exact evaluator takes all the small components in one call.
double longest_sdp_pick(const Graph& graph) {
  const double order = std::min(graph.vertex_count(), kMostExactVertices);
  const double inverses = kExactSecondsPerCube * order * order * order;
  const bool is_dense = size_of(graph) >= kDenseShare * order * order / 2;
  return 2 * (is_dense ? inverses : std::min(inverses, kExactSeconds));
}

RoundedSet round_with_vfa(const Graph& graph, const Dual& proved, const RoundingOptions& options,
                          const Budget& budget) {
  RoundingLoop loop(graph, make_sdp_rounding(graph, proved, options));
  loop.run(kInfinity, budget);
  return loop.result();
}

RoundedSet round_with_passes(const Graph& graph, const Dual& proved, const RoundingOptions& options,
                             const Passes& passes, const Budget& budget) {
  const auto weight_of = [&](const RoundedSet& rounded) {
    double weight = 0;
    for (const Vertex v : rounded.set) weight += graph.weight(v);
    return weight;
  };
  RoundedSet best = round_with_vfa(graph, proved, options, budget);
  const auto count = static_cast<int>(std::min(kMostPasses, passes.work / (best.work + 1e-9)));
  for (int first = 0; first < count; first += kPassesPerWave) {
    if (weight_of(best) >= passes.enough || budget.expired()) break;
    std::vector<RoundedSet> wave(std::min(kPassesPerWave, count - first));
    const Budget share = budget.with_threads(1).with_memory(budget.memory() / kPassesPerWave);
    run_tasks(wave.size(), budget.threads(), [&](std::size_t k) {
      const TieBreaker ties(passes.accuracy, derive_seed(passes.seed, first + k));
      RoundingLoop loop(graph, std::make_unique<SdpRounding>(graph, proved, options, ties));
      loop.run(kInfinity, share);
      wave[k] = loop.result();
    });
    for (RoundedSet& rounded : wave) {
      best.work += rounded.work;
      if (weight_of(rounded) > weight_of(best)) best.set = std::move(rounded.set);
    }
  }
  return best;
}

}  // namespace thetaset
