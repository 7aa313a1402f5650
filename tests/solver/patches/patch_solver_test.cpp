#include "patches/patch_solver.hpp"

#include <catch2/catch.hpp>
#include <set>

#include "graph/adjacency.hpp"
#include "graph/stable_set.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "helpers/seeds.hpp"
#include "patches/narrow_graph.hpp"
#include "patches/slack_focus.hpp"
#include "rounding/patches/islands.hpp"
#include "rounding/patches/patch_rounding.hpp"

namespace thetaset::testing {
namespace {

// A graph with its exact weights and their solver, which knows the best weight.
struct Solving {
  Solving(Graph given, double best)
      : graph(std::move(given)),
        unit(graph),
        weights(unit.units_up(graph)),
        alpha(unit.units_down(best)),
        solver(graph, weights, 1) {}

  void run_generations(int count, const Budget& budget = {}) {
    for (; count > 0 && !solver.has_ended(); --count) {
      solver.start_generation({});
      while (solver.is_busy()) solver.advance({alpha, Units{1} << 125, kInfinity}, budget);
    }
  }
  double bound() const { return unit.value_up(solver.best().value().value); }

  Graph graph;
  WeightUnit unit;
  std::vector<Units> weights;
  Units alpha;
  PatchSolver solver;
};

Graph with_weights_near(const Graph& graph, double middle, std::uint64_t seed) {
  const Graph small = with_integer_weights(graph, 7, seed);
  std::vector<double> weights(small.weights().begin(), small.weights().end());
  for (double& weight : weights) weight += middle - 4;
  return graph.with_weights(weights);
}

TEST_CASE("the solver's bound is what the checker finds, and is at least alpha") {
  for (std::uint64_t seed = 0; seed < seed_count(40); ++seed) {
    CAPTURE(seed);
    Graph graph = random_graph(18 + seed % 9, 0.1 + 0.05 * (seed % 5), seed);
    if (seed % 4 == 1) graph = with_integer_weights(graph, 200, seed);
    if (seed % 4 == 2) graph = with_real_weights(graph, seed % 8 == 2 ? 1 : 20, seed);
    if (seed % 4 == 3) graph = with_weights_near(graph, 0x1p40, seed);
    const double alpha = brute_force_alpha(graph);
    Solving solving(graph, alpha);
    solving.run_generations(1);
    const PatchBound& best = solving.solver.best().value();
    REQUIRE(bool{check_patches(graph, solving.weights, best.cover()) == best.value});
    REQUIRE(solving.bound() >= alpha * (1 - 1e-15));
  }
}

TEST_CASE("on a mesh the bound comes close to alpha, whatever the weights") {
  const Graph strip = triangulated_strip(10, 60, 1);
  const auto [kind, gap] =
      GENERATE(table<int, double>({{0, 5e-3}, {1, 1e-4}, {2, 1e-4}, {3, 1e-4}, {4, 5e-3}}));
  const Graph graph = kind == 0   ? strip
                      : kind == 1 ? with_integer_weights(strip, 200, 1)
                      : kind == 4 ? with_weights_near(strip, 0x1p40, 1)
                                  : with_real_weights(strip, kind == 2 ? 1 : 20, 1);
  const double alpha = banded_alpha(graph);
  Solving solving(graph, alpha);
  solving.run_generations(3);
  CAPTURE(kind, alpha);
  CHECK(solving.bound() >= alpha * (1 - 1e-15));
  CHECK(solving.bound() <= alpha * (1 + gap));
}

TEST_CASE("every edge lies in a patch, also at hubs and in dense spots") {
  const Graph graph = GENERATE(join(edgeless(3), triangulated_strip(6, 80, 1)),
                               disjoint_union(random_graph(150, 0.5, 1), edgeless(2)));
  Solving solving(graph, 0);
  solving.run_generations(1);
  const VertexLists& patches = solving.solver.cooled()->system->patches;
  std::set<Edge> held;
  for (std::size_t p = 0; p < patches.size(); ++p) {
    for (const Vertex u : patches[p]) {
      for (const Vertex v : patches[p]) held.insert({u, v});
    }
  }
  CHECK(std::ranges::includes(held, graph.edges()));
}

TEST_CASE("the threads change no share") {
  const Graph graph = triangulated_strip(40, 50, 2);
  Solving alone(graph, 0);
  Solving together(graph, 0);
  alone.run_generations(1);
  together.run_generations(1, Budget().with_threads(3));
  CHECK(alone.solver.best()->shares == together.solver.best()->shares);
}

TEST_CASE("with little memory it sweeps tile by tile, and with none it says so", "[heavy]") {
  const Graph graph = triangulated_strip(100, 100, 3);
  Solving roomy(graph, 0);
  Solving tight(graph, 0);
  Solving starved(graph, 0);
  roomy.run_generations(1);
  tight.run_generations(1, Budget().with_memory(4'000'000));
  starved.run_generations(1, Budget().with_memory(100'000));
  CHECK(tight.solver.best()->shares != roomy.solver.best()->shares);
  CHECK(tight.bound() < 1.02 * roomy.bound());
  CHECK((starved.solver.lacked_memory() && !starved.solver.best()));
}

TEST_CASE("larger patches go only where the set has slack") {
  // A path is solved by the first patches, and the mesh beside it is not.
  const Graph graph =
      disjoint_union(with_integer_weights(path(1500), 9, 1), triangulated_strip(12, 12, 1));
  Solving solving(graph, banded_alpha(graph));
  solving.run_generations(2);
  double work = 0;
  const auto best = solve_if_narrow(graph, solving.weights, 1'000'000, work).value();
  const auto cooled = solving.solver.cooled();
  const auto focus = vertices_with_slack(*cooled->system, cooled->state, best.set, 0.5);
  CHECK(focus.size() < 500);
  CHECK(patches_beyond(*cooled->system, focus).size() < cooled->system->size());
}

TEST_CASE("a narrow graph is solved by one patch, in any numbering, and a wide one is left alone") {
  const Graph strip = with_integer_weights(triangulated_strip(7, 200, 4), 50, 4);
  const Graph graph = shuffled(strip, 5);
  const std::vector<Units> weights = WeightUnit(graph).units_up(graph);
  double work = 0;
  const auto solution = solve_if_narrow(graph, weights, 1'000'000, work).value();
  CHECK(is_stable(graph, solution.set));
  CHECK(weight_of(graph, solution.set) == banded_alpha(strip));
  CHECK(bool{check_patches(graph, weights, solution.cover) == sum_over(weights, solution.set)});
  CHECK(!solve_if_narrow(torus(40, 40), std::vector<Units>(1600, 1), 100'000, work));
}

TEST_CASE("rounding comes close to alpha, and the islands lose nothing") {
  const std::uint64_t seed = GENERATE(1, 2);
  const Graph graph =
      with_integer_weights(triangulated_strip(10, 80, seed), seed == 1 ? 1 : 200, seed);
  const double alpha = banded_alpha(graph);
  Solving solving(graph, alpha);
  solving.run_generations(2);
  const CooledPatches& patches = *solving.solver.cooled();
  RoundingLoop loop(graph, make_patch_rounding(graph, patches, {1, 0, seed}));
  CHECK(is_maximal_stable(graph, loop.result().set));
  loop.run(kInfinity, {});
  const std::vector<Vertex> rounded = loop.result().set;
  CHECK(is_maximal_stable(graph, rounded));
  CHECK(weight_of(graph, rounded) >= 0.99 * alpha);
  const auto mended = solve_islands(graph, solving.weights, solving.unit, patches, rounded, {}).set;
  CHECK(is_maximal_stable(graph, mended));
  CHECK(weight_of(graph, mended) >= weight_of(graph, rounded));
}

TEST_CASE("the islands mend a set where it departs from the patches") {
  const Graph graph = with_integer_weights(triangulated_strip(10, 120, 7), 200, 7);
  Solving solving(graph, banded_alpha(graph) - 1);  // Out of reach, so that it cools to the end.
  solving.run_generations(2);
  double work = 0;
  std::vector<Vertex> set = solve_if_narrow(graph, solving.weights, 1'000'000, work).value().set;
  std::erase_if(set, [](Vertex v) { return v % 400 < 30; });
  const auto mended =
      solve_islands(graph, solving.weights, solving.unit, *solving.solver.cooled(), set, {}).set;
  CHECK(weight_of(graph, make_maximal(graph, set)) < banded_alpha(graph));
  CHECK(weight_of(graph, mended) == banded_alpha(graph));
}

TEST_CASE("meshes are local, and random graphs are not") {
  CHECK(locality(triangulated_strip(60, 60, 1)) > 0.6);
  CHECK(locality(random_graph(3000, 0.002, 1)) < 0.1);
  CHECK(locality(random_graph(200, 0.1, 1)) < 0.15);
}

TEST_CASE("a plan that does not fit shrinks, and the last that fits takes more steps") {
  const GenerationPlan plan{64, 20};
  const SystemSize system{4e4, 5e5};
  const double work = Cooling::kUsualLevels * level_work(system, plan.steps);
  CHECK(fit_plan(plan, system, {100 * work, kInfinity}).steps == 20);
  CHECK(fit_plan(plan, system, {2 * work, kInfinity}).steps > 40);
  CHECK(fit_plan(plan, system, {0.1 * work, kInfinity}).size < 40);
  CHECK(fit_plan(plan, system, {kInfinity, 1e6}).size < 40);
}

}  // namespace
}  // namespace thetaset::testing
