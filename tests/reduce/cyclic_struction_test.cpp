#include "reduce/cyclic_struction.hpp"

#include <catch2/catch.hpp>

#include "checker/replay.hpp"
#include "helpers/oracles.hpp"
#include "helpers/seeds.hpp"
#include "kernel_checks.hpp"

namespace thetaset {
namespace {

using namespace testing;

Kernel after_struction(const Graph& graph, double work, const Budget& budget = {}) {
  const WeightUnit unit(graph);
  return reduce_further(graph, unit.units_up(graph), unit, work, budget);
}

// The checker gets the same kernel, and sets go both ways.
void require_valid(const Graph& graph, const Kernel& kernel) {
  const WeightUnit unit(graph);
  const ReplayedKernel replayed = replay(graph, unit.units_up(graph), unit, kernel.steps, {});
  REQUIRE(replayed.graph == kernel.graph);
  REQUIRE(bool{replayed.weights == kernel.weights && replayed.offset == kernel.offset});
  require_sets_carry_over(graph, kernel, kernel.steps.size());
}

Graph with_varied_weights(const Graph& graph, std::uint64_t seed) {
  if (seed % 3 == 0) return graph;
  return seed % 3 == 1 ? with_integer_weights(graph, 20, seed) : with_real_weights(graph, 1, seed);
}

TEST_CASE("cyclic struction keeps alpha, wherever it is stopped") {
  std::int64_t exchanges = 0;
  std::int64_t made = 0;
  for (std::uint64_t seed = 0; seed < seed_count(1000); ++seed) {
    CAPTURE(seed);
    const Graph graph = seed % 2 == 0 ? varied_graph(seed / 2)
                                      : with_varied_weights(random_graph(26, 0.35, seed), seed);
    const Kernel kernel = after_struction(graph, seed % 5 < 2 ? 1e-9 : 1e-3);
    REQUIRE(bool{kernel.offset + exact_alpha(kernel.graph, kernel.weights) ==
                 exact_alpha(graph, WeightUnit(graph).units_up(graph))});
    require_valid(graph, kernel);
    exchanges += std::ranges::count(kernel.steps.kinds, StepKind::exchange);
    made += kernel.made_count;
  }
  CHECK(exchanges > 500);
  CHECK(made > 500);
}

TEST_CASE("it solves a mesh of many windows, on any number of threads, and repeats") {
  const std::uint64_t seed = GENERATE(0, 1, 2);
  const Graph strip = with_varied_weights(triangulated_strip(10, 400, seed), seed);
  const Graph graph = shuffled(strip, seed);
  const Budget budget = Budget().with_threads(1 + static_cast<int>(seed));
  const Kernel kernel = after_struction(graph, 1, budget);
  REQUIRE(kernel.weights.empty());
  CHECK(WeightUnit(graph).value_nearest(kernel.offset) ==
        Approx(banded_alpha(strip)).epsilon(1e-13));
  require_valid(graph, kernel);
  CHECK(after_struction(graph, 1, budget).steps == kernel.steps);
}

TEST_CASE("the kernel is valid after every slice") {
  const Graph graph = with_varied_weights(triangulated_strip(50, 50, 1), GENERATE(0, 1));
  const WeightUnit unit(graph);
  CyclicStruction struction(graph, unit.units_up(graph), unit);
  for (int slice = 0; slice < 12 && !struction.has_ended(); ++slice) {
    struction.advance(0.002, Budget().with_threads(2));
    const Kernel kernel = struction.kernel();
    REQUIRE(kernel.graph.edge_count() == struction.edge_count());
    require_valid(graph, kernel);
  }
  CHECK(struction.vertex_count() < graph.vertex_count() / 2);
}

TEST_CASE("hubs that fit in no window go once their neighbours have gone") {
  constexpr Vertex kRim = 9000;
  std::vector<Edge> edges = cycle(3 * kRim).edges();
  for (Vertex v = 0; v < kRim / 2; ++v) {
    edges.insert(edges.end(), {{6 * v, 3 * kRim}, {6 * v, 3 * kRim + 1}});
    edges.insert(edges.end(), {{6 * v, 6 * v + 2}});
  }
  edges.push_back({3 * kRim, 3 * kRim + 1});
  const Graph graph(3 * kRim + 2, edges);
  const Kernel kernel = after_struction(graph, 1);
  require_valid(graph, kernel);
  CHECK(kernel.weights.empty());
}

TEST_CASE("weights near the limits of units and of doubles stay within them") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Graph mesh = triangulated_strip(8, 8, seed);
    std::vector<double> weights(mesh.vertex_count(), seed % 2 == 0 ? 0x1p118 : 1.5e298);
    weights[0] = 1;
    weights[1] = 0;
    const Graph graph = mesh.with_weights(weights);
    require_valid(graph, after_struction(graph, 0.01));
  }
}

TEST_CASE("an interrupt or a lack of memory ends it with a valid kernel") {
  const Graph graph = triangulated_strip(60, 60, 1);
  std::stop_source stop;
  stop.request_stop();
  CHECK(after_struction(graph, 1, Budget({.stop = stop.get_token()})).graph == graph);
  const Kernel kernel = after_struction(graph, 1, Budget().with_memory(1000));
  CHECK(kernel.graph.vertex_count() > graph.vertex_count() / 2);
  require_valid(graph, kernel);
}

TEST_CASE("reduce takes exact weights that are no doubles") {
  const std::vector<Units> weights{(Units{1} << 70) + 1, (Units{1} << 70) + 2};
  const Graph graph = path(2).with_weights({0x1.0000000000001p70, 0x1.0000000000001p70});
  const Kernel kernel = reduce(graph, weights, WeightUnit(path(2)), RuleSet::stable_set());
  CHECK(bool{kernel.offset == weights[1]});
  CHECK(kernel.lift({}) == std::vector<Vertex>{1});
}

}  // namespace
}  // namespace thetaset
