#include "rounding/dive/dive.hpp"

#include <algorithm>
#include <cmath>

#include "graph/adjacency.hpp"
#include "graph/stable_set.hpp"
#include "graph/subgraph.hpp"
#include "rounding/vfa/partial_set.hpp"
#include "solver/sdp/low_rank/augmented_lagrangian.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

using DiveEngine = AugmentedLagrangian<float>;

// One vector register. The order of the x_i needs far less rank than the bound does.
constexpr int kDiveRank = 16;
// Softer and more damped than for the bound, so that x settles soon after each change.
constexpr Dynamics kDiveDynamics{.penalty = 8, .friction = 0.1};
// At an effort of 1: the steps before the first round and between rounds, and the share of the
// vertices that a round fixes. Halving either of the last two costs about as much weight.
constexpr double kFirstSteps = 300;
constexpr double kStepsPerRound = 30;
constexpr double kFixedShare = 0.015;
// Vertices with a larger x_i are all fixed at once.
constexpr double kSureValue = 0.97;
// Under this x_i, the solution may be a mixture of symmetric sets, of which all picks must follow
// one. A round then adds only a share to the picks before it.
constexpr double kDecidedValue = 0.7;
constexpr double kUndecidedGrowth = 0.5;

// Cutting out the remaining graph, for each vertex and edge.
constexpr double kSecondsPerRebuiltItem = 3e-8;
// All the rounds together see the graph about this many times, divided by the fixed share.
constexpr double kPassesTimesShare = 0.2;

// The effort is split evenly between more rounds and longer ones.
struct DivePace {
  explicit DivePace(double effort)
      : first_steps(static_cast<int>(std::ceil(kFirstSteps * effort))),
        round_steps(static_cast<int>(std::ceil(kStepsPerRound * std::sqrt(effort)))),
        fixed_share(kFixedShare / std::sqrt(effort)) {}

  int first_steps;
  int round_steps;
  double fixed_share;
};

class Dive {
 public:
  Dive(const Graph& graph, double effort, std::uint64_t seed)
      : pace_(effort),
        rest_(induced_subgraph(graph, locality_order(graph))),
        engine_(rest_.graph, kDiveRank, seed) {}

  RoundedSet run(const Budget& budget) && {
    engine_.step(pace_.first_steps, kDiveDynamics, budget);
    while (true) {
      const PartialSet partial = fix_favorites(budget.expired());
      for (const Vertex v : partial.taken()) result_.set.push_back(rest_.vertices[v]);
      result_.work += kSecondsPerRebuiltItem * size_of(rest_.graph);
      if (partial.remaining_count() == 0) break;
      keep(partial.remaining());
      engine_.step(pace_.round_steps, kDiveDynamics, budget);
    }
    result_.work += engine_.work();
    std::ranges::sort(result_.set);
    return std::move(result_);
  }

 private:
  // With `finish`, goes on down the order of x until the set is maximal.
  PartialSet fix_favorites(bool finish) {
    const Graph& graph = rest_.graph;
    const double vertices = graph.vertex_count();
    std::vector<double> x(graph.vertex_count());
    for (Vertex v = 0; v < graph.vertex_count(); ++v) x[v] = engine_.x(v);
    const auto count_above = [&](double level) {
      return static_cast<Vertex>(std::ranges::count_if(x, [&](double own) { return own > level; }));
    };
    const double room = room_for_picks(graph, pace_.fixed_share);
    const double trusted = std::max<double>(count_above(kDecidedValue), kUndecidedGrowth * picks_);
    const auto picks =
        static_cast<Vertex>(finish ? vertices : 1 + std::min({room, trusted, vertices}));
    const Vertex sure = count_above(kSureValue);
    const auto order = by_decreasing(x);

    PartialSet partial(graph);
    partial.take_leaves();
    partial.take_in_order(std::span(order).first(sure), sure);
    picks_ += partial.take_in_order(order, picks);
    return partial;
  }

  void keep(const std::vector<Vertex>& vertices) {
    THETASET_ASSERT(vertices.size() < rest_.vertices.size());  // So the dive ends.
    rest_ = {induced_subgraph(rest_.graph, vertices).graph, gather(rest_.vertices, vertices)};
    engine_ = engine_.restricted(rest_.graph, vertices);
  }

  DivePace pace_;
  Subgraph rest_;  // The vertices that are still free.
  DiveEngine engine_;
  Vertex picks_ = 0;
  RoundedSet result_;
};

}  // namespace

RoundedSet dive(const Graph& graph, double effort, std::uint64_t seed, const Budget& budget) {
  // A restriction holds two engines for a moment.
  const bool fits = 2 * DiveEngine::bytes(graph, kDiveRank) <= static_cast<double>(budget.memory());
  if (graph.edge_count() == 0 || !fits || budget.expired()) {
    return {make_maximal(graph), kSecondsPerRebuiltItem * size_of(graph)};
  }
  return Dive(graph, effort, seed).run(budget);
}

double predicted_dive_work(const Graph& graph, double effort) {
  const DivePace pace(effort);
  const double step = DiveEngine::step_work(graph.vertex_count(),
                                            2 * static_cast<double>(graph.edge_count()), kDiveRank);
  const double round = pace.round_steps * step + kSecondsPerRebuiltItem * size_of(graph);
  return pace.first_steps * step + (1 + kPassesTimesShare / pace.fixed_share) * round;
}

}  // namespace thetaset
