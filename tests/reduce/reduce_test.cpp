#include "reduce/reduce.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <set>

#include "arithmetic/random.hpp"
#include "checker/totals.hpp"
#include "graph/stable_set.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "helpers/skip.hpp"
#include "kernel_checks.hpp"

namespace thetaset {
namespace {

using namespace testing;

Kernel reduced(const Graph& graph, RuleSet rules = RuleSet::stable_set()) {
  return reduce(graph, WeightUnit(graph), rules);
}

TEST_CASE("each rule keeps alpha, alone and with the others, and sets go both ways") {
  const auto [rules, expected] = GENERATE(table<RuleSet, StepKind>({
      {{.leaves = true}, StepKind::simplicial},
      {{.simplicial = true}, StepKind::simplicial},
      {{.heavy = true}, StepKind::heavy},
      {{.domination = true}, StepKind::domination},
      {{.twins = true}, StepKind::twin},
      {{.crowns = true}, StepKind::crown},
      {{.folds = true}, StepKind::fold},
      {{.funnels = true}, StepKind::funnel},
      {{.unconfined = true}, StepKind::unconfined},
      {RuleSet::theta(), StepKind::domination},
      {RuleSet::stable_set(), StepKind::unconfined},
  }));
  std::int64_t uses = 0;
  for (std::uint64_t seed = 0; seed < 800; ++seed) {
    CAPTURE(seed, expected);
    const Graph graph = varied_graph(seed);
    const Kernel kernel = reduced(graph, rules);
    uses += std::ranges::count(kernel.steps.kinds, expected);
    REQUIRE(bool{kernel.offset + exact_alpha(kernel.graph, kernel.weights) ==
                 exact_alpha(graph, WeightUnit(graph).units_up(graph))});
    require_sets_carry_over(graph, kernel, seed);
  }
  CHECK(uses > 20);
}

TEST_CASE("sets go both ways on larger sparse graphs") {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Graph graph = with_integer_weights(random_graph(400, (2.5 + 0.1 * seed) / 400, seed),
                                             seed % 2 == 0 ? 1 : 50, seed);
    require_sets_carry_over(graph, reduced(graph), seed);
  }
}

TEST_CASE("the rules for theta keep theta", "[heavy][csdp]") {
  std::set<StepKind> kinds;
  for (std::uint64_t seed = 0; seed < 400 && kinds.size() < 5; ++seed) {
    const Graph graph = with_integer_weights(random_graph(14, 0.27, seed), 1 + seed % 5, seed);
    for (const RuleSet rules : {RuleSet::theta(), RuleSet{.twins = true}, {.crowns = true}}) {
      const Kernel kernel = reduced(graph, rules);
      if (kernel.steps.size() == 0 || kernel.graph.edge_count() == 0) continue;
      const auto theta = csdp_theta(graph);
      THETASET_SKIP_UNLESS(theta, "csdp is not installed");
      CAPTURE(seed);
      CHECK(WeightUnit(graph).value_nearest(kernel.offset) + csdp_theta(kernel.graph).value_or(0) ==
            Approx(*theta).epsilon(1e-6));
      kinds.insert(kernel.steps.kinds.begin(), kernel.steps.kinds.end());
    }
  }
  CHECK(kinds.size() == 5);
  CHECK(std::ranges::all_of(kinds, keeps_theta));
}

TEST_CASE("without rules only the vertices of weight at most 0 go") {
  const Kernel kernel = reduced(path(4).with_weights({2, 0, 3, -1}), RuleSet::none());
  CHECK(kernel.graph == edgeless(2).with_weights({2, 3}));
  CHECK(kernel.lift(std::vector<Vertex>{0, 1}) == std::vector<Vertex>{0, 2});
}

TEST_CASE("the paper's rules leave a light leaf alone") {
  CHECK(reduced(path(3).with_weights({2, 3, 2}), RuleSet::paper()).graph.vertex_count() == 3);
  CHECK(reduced(path(9), RuleSet::paper()).graph.vertex_count() == 0);
}

TEST_CASE("crowns alone solve bipartite graphs") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    auto edges = random_graph(60, 0.03 + 0.004 * seed, seed).edges();
    std::erase_if(edges, [](Edge edge) { return edge.u % 2 == edge.v % 2; });
    const Graph graph = with_integer_weights(Graph(60, edges), 1 + seed % 3 * 4, seed);
    CHECK(reduced(graph, {.crowns = true}).graph.vertex_count() == 0);
  }
  CHECK(bool{reduced(torus(40, 40), RuleSet::theta()).offset == 800});
  CHECK(reduced(with_real_weights(torus(60, 60), 0.1, 1), RuleSet::theta()).weights.empty());
}

TEST_CASE("folds solve weighted odd cycles, which the rules for theta must leave") {
  CHECK(reduced(cycle(7), RuleSet::theta()).graph == cycle(7));
  CHECK(bool{reduced(cycle(1001)).offset == 500});
  CHECK(reduced(with_integer_weights(cycle(1001), 100, 1)).weights.empty());
}

TEST_CASE("vertices of degree 100000 are reduced within the linear allowance of work") {
  constexpr Vertex kRim = 100'001;
  std::vector<Edge> wheel;
  std::vector<Edge> three_hubs;
  for (Vertex v = 0; v < kRim; ++v) {
    wheel.insert(wheel.end(), {{v, (v + 1) % kRim}, {v, kRim}});
    three_hubs.insert(three_hubs.end(), {{v, kRim}, {v, kRim + 1}, {v, kRim + 2}});
  }
  CHECK(bool{reduced(Graph(kRim + 1, wheel)).offset == kRim / 2});
  CHECK(bool{reduced(Graph(kRim + 3, three_hubs)).offset == kRim});
}

TEST_CASE("an interrupt leaves a valid kernel") {
  std::stop_source stop;
  stop.request_stop();
  const Graph graph = path(9);
  const Kernel kernel =
      reduce(graph, WeightUnit(graph), RuleSet::stable_set(), Budget({.stop = stop.get_token()}));
  CHECK(kernel.graph == graph);
  require_sets_carry_over(graph, kernel, 1);
}

TEST_CASE("a kernel weight that is no double does not raise the lower bound on theta") {
  // The leaf leaves 2⁶⁰ − 1 on one vertex of a 5-cycle.
  const std::vector<Edge> edges{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}, {0, 5}};
  const Graph graph(6, edges, {0x1p60, 0x1p60, 0x1p60, 0x1p60, 0x1p60, 1});
  const Kernel kernel = reduced(graph, RuleSet::theta());
  CHECK(kernel.graph.weight(0) == 0x1p60);
  CHECK(bool{kernel.excess == 1});
  ThetaTotals totals{WeightUnit(graph)};
  totals.add_offset(kernel.offset, kernel.excess);
  totals.add(8, 9);
  CHECK(totals.lower() == 8);
  CHECK(totals.upper() == 10);
}

}  // namespace
}  // namespace thetaset
