#include "checker/replay.hpp"

#include <catch2/catch.hpp>
#include <map>

#include "arithmetic/random.hpp"
#include "checker/rejection.hpp"
#include "helpers/oracles.hpp"
#include "helpers/seeds.hpp"
#include "samples.hpp"

namespace thetaset {
namespace {

using namespace testing;

TEST_CASE("replaying a log gives the kernel that the reductions gave") {
  const RuleSet rules = GENERATE(RuleSet::stable_set(), RuleSet::theta(), RuleSet{.crowns = true},
                                 RuleSet{.folds = true}, RuleSet{.funnels = true},
                                 RuleSet{.unconfined = true}, RuleSet{.heavy = true});
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    CAPTURE(seed);
    Graph graph = random_graph(120, 0.015 + 0.0004 * seed, seed);
    if (seed % 3 == 1) graph = with_integer_weights(graph, 10, seed);
    if (seed % 3 == 2) graph = with_real_weights(graph, seed % 2 == 0 ? 1 : 60, seed);
    const WeightUnit unit(graph);
    const Kernel kernel = reduce(graph, unit, rules);
    const ReplayedKernel replayed = replay(graph, unit.units_up(graph), unit, kernel.steps, {});
    REQUIRE(replayed.graph == kernel.graph);
    REQUIRE(bool{replayed.weights == kernel.weights && replayed.offset == kernel.offset});
  }
}

// A step of any kind along a random walk, so that it is often nearly right.
StepLog with_random_step(StepLog steps, const Graph& graph, Random& random) {
  const auto kind = static_cast<StepKind>(random.below(kStepNames.size()));
  std::vector<Vertex> listed{random.below(graph.vertex_count())};
  const bool lists_neighbors =
      kind == StepKind::heavy || kind == StepKind::exchange || kind == StepKind::struction;
  if (lists_neighbors) {
    std::vector around(graph.neighbors(listed[0]).begin(), graph.neighbors(listed[0]).end());
    if (kind == StepKind::exchange && !around.empty()) {
      const Vertex v = listed[0];
      listed.push_back(around[random.below(around.size())]);
      around.assign(graph.neighbors(listed[1]).begin(), graph.neighbors(listed[1]).end());
      std::erase_if(around, [&](Vertex x) { return x == v || graph.adjacent(x, v); });
    }
    random.shuffle(around);
    listed.insert(listed.end(), around.begin() + (random.below(5) == 0 && !around.empty() ? 1 : 0),
                  around.end());
  }
  for (int more = lists_neighbors ? 0 : random.below(4); more > 0; --more) {
    const auto row = graph.neighbors(listed[random.below(listed.size())] % graph.vertex_count());
    listed.push_back(row.empty() || random.below(3) == 0 ? random.below(graph.vertex_count() + 1)
                                                         : row[random.below(row.size())]);
  }
  steps.add(kind, listed);
  for (std::size_t i = 0; kind == StepKind::crown && i < listed.size() / 2; ++i) {
    steps.flows.push_back(random.below(4));
  }
  return steps;
}

TEST_CASE("every step that the replay accepts keeps alpha") {
  std::map<StepKind, int> accepted;
  for (std::uint64_t seed = 0; seed < seed_count(3000); ++seed) {
    CAPTURE(seed);
    const Graph graph =
        with_integer_weights(random_graph(8, 0.3 + 0.05 * (seed % 4), seed), 1 + seed % 5, seed);
    const WeightUnit unit(graph);
    const double alpha = brute_force_alpha(graph);
    Random random(seed);
    StepLog steps;
    for (int trial = 0; trial < 30; ++trial) {
      const StepLog longer = with_random_step(steps, graph, random);
      try {
        const ReplayedKernel kernel = replay(graph, unit.units_up(graph), unit, longer, {});
        REQUIRE(unit.value_nearest(kernel.offset) + brute_force_alpha(kernel.graph) == alpha);
      } catch (const Rejection&) {
        continue;
      }
      ++accepted[longer.kinds.back()];
      if (trial % 2 == 0) steps = longer;
    }
  }
  REQUIRE(accepted.size() == kStepNames.size());
  for (const auto& [kind, count] : accepted) CHECK(count > 10);
}

// Replays a struction at the hub of a star, each of whose leaves has a further neighbour if
// `has_tails`.
ReplayedKernel struction_at_hub(Vertex leaves, bool has_tails, Units weight,
                                const Budget& budget = {}) {
  std::vector<Edge> edges;
  std::vector<Vertex> listed{0};
  for (Vertex leaf = 1; leaf <= leaves; ++leaf) {
    edges.push_back({0, leaf});
    if (has_tails) edges.push_back({leaf, leaves + leaf});
    listed.push_back(leaf);
  }
  const Graph graph(2 * leaves + 1, edges);
  StepLog steps;
  steps.add(StepKind::struction, listed);
  return replay(graph, std::vector(graph.vertex_count(), weight), WeightUnit(graph), steps, budget);
}

TEST_CASE("a struction makes a vertex for each heavy set that no other makes needless") {
  CHECK(struction_at_hub(4, true, 1).graph.vertex_count() == 4 + 11);
  CHECK(struction_at_hub(4, false, 1).graph.vertex_count() == 4 + 1);
}

TEST_CASE("a struction beyond the limits is refused") {
  using Catch::Contains;
  CHECK_NOTHROW(struction_at_hub(13, false, 1));
  CHECK_THROWS_WITH(struction_at_hub(14, false, 1), Contains("too many stable sets"));
  CHECK_THROWS_WITH(struction_at_hub(5000, false, 1), Contains("too many stable sets"));
  CHECK_THROWS_WITH(struction_at_hub(11, true, 1), Contains("makes too many vertices"));
  CHECK_NOTHROW(struction_at_hub(8, true, Units{1} << 115));
  CHECK_THROWS_WITH(struction_at_hub(8, true, Units{1} << 120), Contains("total weight"));
  CHECK_THROWS_AS(struction_at_hub(10, true, 1, Budget().with_memory(100'000)), ResourceError);
}

}  // namespace
}  // namespace thetaset
