// Settling and branching by the patches, held against brute force and dynamic programming.

#include "pipeline/engine/activities/narrowing.hpp"

#include <catch2/catch.hpp>
#include <numeric>

#include "arithmetic/random.hpp"
#include "component_proofs.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "helpers/seeds.hpp"
#include "pipeline/engine/activities/activities.hpp"
#include "solver/search/search.hpp"

namespace thetaset::testing {
namespace {

PatchCover random_cover(Vertex count, Random& random) {
  PatchCover cover{.exponent = random.below(3) - 2};
  for (int left = 1 + random.below(4); left > 0; --left) {
    std::vector<Vertex> patch(count);
    std::iota(patch.begin(), patch.end(), 0);
    random.shuffle(patch);
    patch.resize(1 + random.below(count));
    cover.patches.push_back(patch);
    for (std::size_t k = 0; k < patch.size(); ++k) cover.shares.push_back(random.below(12) - 2);
  }
  return cover;
}

TEST_CASE("no set that holds a vertex passes its bound, and one whole patch makes that exact") {
  for (std::uint64_t seed = 0; seed < seed_count(200); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Graph graph = with_integer_weights(random_graph(11, 0.3, seed), 9, seed);
    const std::vector<Units> weights(graph.weights().begin(), graph.weights().end());
    const Vertex v = random.below(11);
    const double best = graph.weight(v) + brute_force_alpha(subgraph_beyond(graph, v).graph);
    Settlement settlement{random_cover(11, random), {v}};
    const auto bound = static_cast<double>(check_settlement(graph, weights, settlement).value());
    REQUIRE(bound >= best);
    const bool is_one_whole =
        settlement.cover.patches.size() == 1 && settlement.cover.shares.size() == 11;
    if (is_one_whole) REQUIRE(bound == best);
    settlement.discarded.push_back(seed % 2 == 0 ? -1 : 11);
    REQUIRE(!check_settlement(graph, weights, settlement));
  }
}

// Settles or branches down to components that a short search solves.
void narrow_to_the_end(Component& component, bool may_settle, int& settlements) {
  if (component.graph().vertex_count() <= 45) search_if_tiny(component, {});
  if (component.is_solved()) return;
  PatchSolver solver(component.graph(), component.weights(), 1);
  for (int generation = 0; generation < 2; ++generation) {
    solver.start_generation({});
    while (solver.is_busy()) solver.advance({0, Units{1} << 100, kInfinity}, {});
  }
  // Any cutoff is sound, but only one that a set reaches lets the bound come down to the set.
  const auto settled = settle_vertices(component, *solver.best(), component.weight(), {});
  if (may_settle && settled) {
    component.settle(*settled, {});
    ++settlements;
  } else {
    component.branch(doubtful_vertex(component, *solver.cooled()), {});
  }
  for (const Case& each : component.cases()) {
    for (Component* part : each.parts->components())
      narrow_to_the_end(*part, may_settle, settlements);
  }
}

TEST_CASE("a child that inherits patches starts under its parent's bound") {
  const Graph graph = with_integer_weights(triangulated_strip(12, 40, 1), 50, 1);
  const std::vector<Units> weights(graph.weights().begin(), graph.weights().end());
  PatchSolver parent(graph, weights, 1);
  parent.start_generation({});
  while (parent.is_busy()) parent.advance({0, Units{1} << 100, kInfinity}, {});

  const Subgraph part = subgraph_beyond(graph, 200);
  const std::vector<Units> own = gather(weights, part.vertices);
  PatchSolver child(part.graph, own, 1);
  child.inherit(inherited(parent.saved(), graph.vertex_count(), part.vertices));
  REQUIRE(child.take_up_inheritance({}));
  CHECK(bool{child.best()->value <= parent.best()->value});
  CHECK(static_cast<double>(child.best()->value) >= banded_alpha(part.graph));
}

TEST_CASE("a child that inherits an SDP's iterate needs fewer steps") {
  const Graph graph = random_graph(300, 0.03, 1);
  const SdpSettings settings{.solver = Solver::low_rank};
  SdpSolver parent(graph, settings);
  parent.run(1e-3, {});
  const Subgraph part = subgraph_without(graph, std::vector<Vertex>{7});
  SdpSolver cold(part.graph, settings);
  SdpSolver warm(part.graph, settings);
  warm.start_from(inherited(parent.iterate(), graph, part.graph, part.vertices));
  for (SdpSolver* solver : {&cold, &warm}) solver->run(1e-3, {});
  CHECK(warm.interval().upper() >= cold.interval().lower());
  CHECK(warm.iterations() < cold.iterations());
}

TEST_CASE("settling and branching prove alpha") {
  const bool may_settle = GENERATE(true, false);
  int settlements = 0;
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    CAPTURE(seed, may_settle);
    const Graph graph = with_integer_weights(triangulated_strip(7, 8, seed), 50, seed);
    Decomposition parts = unreduced(graph);
    Component& whole = *parts.components()[0];
    if (may_settle) {
      whole.offer_set(search(whole.graph(), whole.weights(), {}, kInfinity).set);
    }
    narrow_to_the_end(whole, may_settle, settlements);
    const VerifyResult verdict = verdict_on(graph, parts);
    CHECK((verdict.optimal && verdict.upper == banded_alpha(graph)));
  }
  CHECK((settlements > 0) == may_settle);
}

}  // namespace
}  // namespace thetaset::testing
