// Reductions by regions, held against dynamic programming and the checker's replay.

#include "reduce/regions.hpp"

#include <catch2/catch.hpp>

#include "../reduce/kernel_checks.hpp"
#include "checker/replay.hpp"
#include "helpers/oracles.hpp"
#include "helpers/seeds.hpp"
#include "reduce/kernelizer.hpp"
#include "reduce/regional_struction.hpp"
#include "thetaset/generate.hpp"

namespace thetaset::testing {
namespace {

void require_valid(const Graph& graph, const Kernel& kernel, std::uint64_t seed) {
  const WeightUnit unit(graph);
  const ReplayedKernel replayed = replay(graph, unit.units_up(graph), unit, kernel.steps, {});
  REQUIRE(bool{replayed.graph == kernel.graph && replayed.offset == kernel.offset});
  require_sets_carry_over(graph, kernel, seed);
}

TEST_CASE("the regions' kernels join to a kernel of the graph") {
  int cuts = 0;
  for (std::uint64_t seed = 0; seed < seed_count(200); ++seed) {
    CAPTURE(seed);
    const Graph band = random_band(120, 3 + seed % 5, 0.25 + 0.05 * (seed % 7), seed);
    const Graph graph = with_integer_weights(band, seed % 2 == 0 ? 1 : 6, seed);
    const WeightUnit unit(graph);
    const auto regions = Regions::cut(graph, 2 + seed % 4, 1);
    if (!regions) continue;
    ++cuts;
    std::vector<Kernel> kernels;
    for (std::size_t k = 0; k < regions->size(); ++k) {
      const Region region = regions->region(k, unit.units_up(graph));
      RuleSet rules = RuleSet::stable_set();
      rules.crowns = false;
      Kernelizer kernelizer(region.graph, region.weights, unit, rules, 1, region.is_border);
      kernelizer.advance(INT32_MAX, {});
      kernels.push_back(std::move(kernelizer).kernel(1));
    }
    Kernel kernel = regions->join(std::move(kernels), 1);
    require_valid(graph, kernel, seed);
    kernel.go_on_with(reduce(kernel.graph, kernel.weights, unit, RuleSet::stable_set()));
    require_valid(graph, kernel, seed);
  }
  CHECK(cuts > 0);
}

TEST_CASE("pauses do not change where the rules end") {
  const Graph graph = generate("random", {3000, 5500}, {.max_weight = GENERATE(1, 20)});
  const WeightUnit unit(graph);
  Kernelizer kernelizer(graph, unit.units_up(graph), unit, RuleSet::stable_set(), 1);
  while (!kernelizer.has_ended()) kernelizer.advance(97, {});
  const Kernel kernel = std::move(kernelizer).kernel(1);
  CHECK(bool{kernel.steps == reduce(graph, unit, RuleSet::stable_set()).steps});
}

TEST_CASE("the cheap kernel of a large map is the same on any threads") {
  const Graph graph =
      generate("geometric", {50'000, 7}, {.max_weight = 20, .shuffle = GENERATE(false, true)});
  const WeightUnit unit(graph);
  const Kernel kernel =
      reduce_while_cheap(graph, unit.units_up(graph), unit, Budget().with_threads(8));
  CHECK(bool{kernel.steps == reduce_while_cheap(graph, unit.units_up(graph), unit).steps});
  CHECK(kernel.graph.vertex_count() < graph.vertex_count() / 2);
  require_valid(graph, kernel, 1);
}

TEST_CASE("a large graph that is left unreduced for lack of time is a valid kernel") {
  const auto hurried_kernel = [](const Graph& graph) {
    const WeightUnit unit(graph);
    Kernel kernel = reduce_unless_hurried(graph, unit.units_up(graph), unit, Budget().within(0));
    require_valid(graph, kernel, 1);
    return kernel;
  };
  const Graph mesh = generate("triangulated-grid", {230});
  const Kernel kernel = hurried_kernel(mesh);
  CHECK(bool{kernel.graph == mesh && kernel.was_cut_short});

  // A weight of 0 has no place in a kernel.
  std::vector<double> weights(mesh.vertex_count(), 1);
  weights[7] = 0;
  CHECK(std::ranges::min(hurried_kernel(Graph(mesh).with_weights(weights)).weights) > 0);
  // One under the unit is rounded up, as the checker does.
  weights[7] = 1e-60;
  CHECK(hurried_kernel(Graph(mesh).with_weights(weights)).graph.weight(7) > 1e-60);
}

TEST_CASE("an expander has no regions") {
  const Graph graph = generate("random", {30'000, 75'000});
  CHECK(!has_small_borders(graph));
  CHECK(!Regions::cut(graph, 4, 8));
}

TEST_CASE("structions in regions leave alpha of a long mesh") {
  const int threads = GENERATE(8, 32);
  const Graph graph =
      with_integer_weights(triangulated_strip(8, 2100, 1), threads == 8 ? 1 : 50, 2);
  const WeightUnit unit(graph);
  const Budget budget = Budget().with_threads(threads);
  RegionalStruction struction(graph, unit.units_up(graph), unit, threads, budget);
  while (!struction.has_ended()) struction.advance(0.05, budget);
  const Kernel kernel = std::move(struction).kernel(threads);
  REQUIRE(kernel.graph.vertex_count() == 0);
  CHECK(unit.value_nearest(kernel.offset) == banded_alpha(graph));
  require_valid(graph, kernel, 1);
}

}  // namespace
}  // namespace thetaset::testing
