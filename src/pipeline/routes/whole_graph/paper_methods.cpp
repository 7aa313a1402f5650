#include "pipeline/routes/whole_graph/paper_methods.hpp"

#include <algorithm>
#include <cmath>

#include "arithmetic/random.hpp"
#include "pipeline/routes/theta/converge.hpp"
#include "rounding/perfect/benson_ye.hpp"
#include "rounding/perfect/lookahead.hpp"
#include "rounding/perfect/screening.hpp"
#include "rounding/vfa/vfa_rounding.hpp"

namespace thetaset {
namespace {

// Of a time limit; the rest is for the rounding.
constexpr double kSdpShareOfTime = 0.7;
// The nominal seconds for passes of Algorithm 3 that break its ties in other ways.
constexpr double kFurtherPassesWork = 6;

// Calls `round` on each component that has an SDP solution.
void for_each_solved(
    Run& run, const std::function<void(Component&, const ProvedInterval&, const Budget&)>& round) {
  const auto solved = run.parts().components_where([&](const Component& component) {
    const SdpSolver* sdp = run.sdp().solver_if_any(component);
    return sdp != nullptr && std::isfinite(sdp->interval().upper()) &&
           sdp->interval().primal().rank > 0;
  });
  run.resources().work_on(solved, run.budget(), [&](Component& component, const Budget& share) {
    round(component, run.sdp().solver(component).interval(), share);
  });
}

Passes plan_passes(const Decomposition& parts, const Component& component, double all_size,
                   const ProvedInterval& interval, std::uint64_t seed) {
  return {.accuracy = interval.width(),
          .enough = parts.unit().value_nearest(component.bound()),
          .work = kFurtherPassesWork * component.size() / all_size,
          .seed = derive_seed(seed, component.index())};
}

std::vector<Vertex> round_dual(const Graph& graph, const ProvedInterval& interval,
                               const SolveOptions& options, const Passes& passes,
                               const Budget& budget) {
  if (options.method == Method::vfa) {
    return round_with_passes(graph, interval.dual(), options, passes, budget).set;
  }
  if (options.solver == Solver::automatic) {
    return screen_and_round(graph, interval, options.look_ahead, budget);
  }
  return round_with_lookahead(graph, interval.x(), interval.dual(), interval.width(),
                              options.look_ahead, budget);
}

// Screening needs only the accuracy at which the bound, rounded down, is α on a perfect graph.
double sdp_tolerance(Decomposition& parts, const SolveOptions& options) {
  if (options.method != Method::lookahead) return options.tolerance;
  double needed = options.solver == Solver::automatic ? 1 : 0;
  for (const Component* component : parts.components()) {
    needed = std::min(needed, static_cast<double>(component->weight_step()) /
                                  (2 * static_cast<double>(component->bound())));
  }
  return std::min(options.tolerance, std::max(needed, kLookaheadTolerance));
}

// The largest component gets the n trials, and the others fewer, since each keeps its own best.
// Small ones get at most a thousand, or many of them would take quadratic time.
std::int64_t trial_count(double own_vertices, double largest, double all_vertices) {
  constexpr double kAmpleTrials = 1000;
  return std::llround(
      std::min(all_vertices * own_vertices / largest, std::max(kAmpleTrials, 2 * own_vertices)));
}

Trials round_by_hyperplanes(Run& run, const SolveOptions& options) {
  const Decomposition& parts = run.parts();
  double vertices = 0;
  double largest = 0;
  std::vector<Trials> trials;
  for (const Component* component : parts.components()) {
    vertices += component->graph().vertex_count();
    largest = std::max<double>(largest, component->graph().vertex_count());
    const double weight = parts.unit().value_nearest(component->weight());
    trials.push_back({0, weight, weight});
  }
  for_each_solved(run, [&](Component& component, const ProvedInterval& sdp, const Budget& share) {
    const auto count = trial_count(component.graph().vertex_count(), largest, vertices);
    BensonYeResult rounded = round_benson_ye(component.graph(), sdp.primal(), count,
                                             derive_seed(options.seed, component.index()), share);
    trials[component.index()] = rounded.trials;
    component.replace_set(std::move(rounded.set));
  });
  Trials total;
  for (const Trials& part : trials) {
    total = {std::max(total.count, part.count), total.mean + part.mean, total.best + part.best};
  }
  return total;
}

}  // namespace

std::optional<Trials> solve_and_round(Run& run, const SolveOptions& options) {
  const Budget& budget = run.budget();
  converge(run, sdp_tolerance(run.parts(), options), BoundsFrom::sdp,
           budget.within(kSdpShareOfTime * budget.remaining_seconds()));

  std::optional<Trials> trials;
  run.announce(to_string(options.method));
  if (options.method == Method::benson_ye) {
    trials = round_by_hyperplanes(run, options);
  } else {
    double all_size = 0;
    for (const Component* component : run.parts().components()) all_size += component->size();
    for_each_solved(run, [&](Component& component, const ProvedInterval& sdp, const Budget& share) {
      const Passes passes = plan_passes(run.parts(), component, all_size, sdp, options.seed);
      component.replace_set(round_dual(component.graph(), sdp, options, passes, share));
    });
  }
  run.end_round(to_string(options.method));
  return trials;
}

}  // namespace thetaset
