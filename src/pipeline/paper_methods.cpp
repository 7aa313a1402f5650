#include "pipeline/paper_methods.hpp"

#include <algorithm>
#include <cmath>

#include "arithmetic/random.hpp"
#include "pipeline/converge.hpp"
#include "rounding/perfect/benson_ye.hpp"
#include "rounding/perfect/lookahead.hpp"
#include "rounding/perfect/screening.hpp"
#include "rounding/vfa/vfa_rounding.hpp"

namespace thetaset {
namespace {

// Of a time limit; the rest is for the rounding.
constexpr double kSdpShareOfTime = 0.7;

bool has_sdp_solution(const Component& component) {
  const SdpSolver* sdp = component.sdp_if_any();
  return sdp != nullptr && std::isfinite(sdp->interval().upper()) &&
         sdp->interval().primal().rank > 0;
}

std::vector<Vertex> round_dual(Component& component, const SolveOptions& options,
                               const Budget& budget) {
  const Graph& graph = component.graph();
  const ProvedInterval& interval = component.sdp().interval();
  if (options.method == Method::vfa) {
    return round_with_vfa(graph, interval.dual(), options, budget).set;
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

Trials round_by_hyperplanes(Decomposition& parts, const SolveOptions& options,
                            const Budget& budget) {
  double vertices = 0;
  double largest = 0;
  std::vector<Trials> trials;
  for (const Component* component : parts.components()) {
    vertices += component->graph().vertex_count();
    largest = std::max<double>(largest, component->graph().vertex_count());
    const double weight = parts.unit().value_nearest(component->weight());
    trials.push_back({0, weight, weight});
  }
  parts.work_on(parts.components_where(has_sdp_solution), budget,
                [&](Component& component, const Budget& share) {
                  const auto count =
                      trial_count(component.graph().vertex_count(), largest, vertices);
                  BensonYeResult rounded =
                      round_benson_ye(component.graph(), component.sdp().interval().primal(), count,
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

  Decomposition& parts = run.parts();
  std::optional<Trials> trials;
  run.announce(to_string(options.method));
  if (options.method == Method::benson_ye) {
    trials = round_by_hyperplanes(parts, options, budget);
  } else {
    parts.work_on(parts.components_where(has_sdp_solution), budget,
                  [&](Component& component, const Budget& share) {
                    component.replace_set(round_dual(component, options, share));
                  });
  }
  run.end_round(to_string(options.method));
  return trials;
}

}  // namespace thetaset
