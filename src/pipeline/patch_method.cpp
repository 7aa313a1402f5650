#include "pipeline/patch_method.hpp"

#include <array>
#include <utility>

#include "arithmetic/directed.hpp"
#include "arithmetic/random.hpp"
#include "rounding/local_search/recombine.hpp"
#include "rounding/patches/islands.hpp"
#include "rounding/patches/patch_rounding.hpp"

namespace thetaset {
namespace {

// What follows a generation, and the share of the time that is left which its bound may take.
struct Pass {
  double rounding_effort;
  double share_of_time;
};
// The first gives a set by which the second knows how far to cool. The better set of the second may
// make it worth cooling further, which the third does.
constexpr std::array kPasses{Pass{kQuickRoundingEffort, 0.4}, Pass{1, 0.6}, Pass{1, 0.6}};
// A component is first tried as a single patch with so many nodes for each vertex, which takes
// about as long as the second generation.
constexpr std::size_t kNarrowNodesPerVertex = 1000;

void cool_generation(Run& run, Component& component, std::size_t pass, const Budget& budget) {
  PatchSolver& solver = run.patches().solver(component);
  if (solver.has_ended()) return;
  if (!solver.is_busy() && pass + 1 < kPasses.size()) {
    solver.start_generation(component.set());
  } else if (!solver.is_busy()) {
    solver.cool_further(component.weight());
  }
  const double part = component.size() / run.parts().size();
  while (solver.is_busy() && !component.is_solved() && !budget.expired()) {
    const double seconds = kPasses.at(pass).share_of_time * part * budget.remaining_seconds();
    run.patches().advance(component, component.weight(), seconds * run.budget().threads(), budget);
  }
}

void round_generation(Component& component, const CooledPatches& patches, double effort,
                      std::uint64_t seed, const Budget& budget) {
  const Graph& graph = component.graph();
  RoundingLoop loop(
      graph, make_patch_rounding(graph, patches, {effort, component.rounded_weight(), seed}));
  loop.run(kInfinity, budget);
  const RoundedSet mended = solve_islands(graph, component.weights(), component.unit(), patches,
                                          loop.result().set, budget);
  component.offer_set(
      recombine(graph, component.weights(), component.set(), mended.set, budget).set);
}

}  // namespace

void bound_and_round_by_patches(Run& run, const SolveOptions& options) {
  const auto stage = [&](std::string_view name, const auto& work) {
    const auto open =
        run.parts().components_where([](Component& each) { return !each.is_solved(); });
    if (open.empty() || run.budget().expired() || run.has_reached(options.gap)) return;
    run.announce(name);
    run.resources().work_on(open, run.budget(), work, open.size());
    run.end_round(name);
  };
  stage("patches", [](Component& component, const Budget& budget) {
    close_if_narrow(component, kNarrowNodesPerVertex * component.graph().vertex_count(), budget);
  });
  std::vector<int> rounded_generations(run.parts().components().size());
  for (std::size_t pass = 0; pass < kPasses.size(); ++pass) {
    stage("patches", [&](Component& component, const Budget& budget) {
      cool_generation(run, component, pass, budget);
    });
    stage("vfa", [&](Component& component, const Budget& budget) {
      const PatchSolver& solver = run.patches().solver(component);
      int& rounded = rounded_generations[component.index()];
      if (!solver.cooled() || std::exchange(rounded, solver.generations()) == solver.generations())
        return;
      round_generation(component, *solver.cooled(), kPasses.at(pass).rounding_effort,
                       derive_seed(options.seed + pass, component.lineage().id), budget);
    });
  }
}

}  // namespace thetaset
