#include "pipeline/engine/components/component.hpp"

#include <catch2/catch.hpp>

#include "component_proofs.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "pipeline/engine/activities/activities.hpp"

namespace thetaset::testing {
namespace {

// Two Petersen graphs, held together by a vertex that its leaf dominates.
Graph two_petersens() {
  std::vector<Edge> edges = disjoint_union(kneser(5, 2), kneser(5, 2)).edges();
  edges.insert(edges.end(), {{0, 20}, {10, 20}, {20, 21}});
  return {22, edges};
}

TEST_CASE("a component keeps the lowest bound, and of equal ones the most strongly proved") {
  const Decomposition parts = unreduced(paley(17).with_weights(std::vector<double>(17, 3)));
  Component& component = *parts.components()[0];
  int written = 0;
  const auto write = [&] {
    ++written;
    return ProofNode{};
  };
  component.offer_bound(14, Proof::lanczos, write);
  CHECK(bool{component.bound() == 12});  // Every set weighs a multiple of 3.
  component.offer_bound(15, Proof::combinatorial, write);
  CHECK(component.strength() == Proof::lanczos);
  component.offer_bound(13, Proof::search, write);
  CHECK(component.strength() == Proof::search);
  component.offer_bound(12, Proof::cholesky, write);
  CHECK(component.strength() == Proof::search);
  CHECK(written == 2);
}

TEST_CASE("a component falls into parts during a run, and loses neither set nor bound") {
  const Graph graph = two_petersens();
  const Decomposition parts = unreduced(graph);
  Component& whole = *parts.components()[0];
  const Units weight_before = whole.weight();
  const Units bound_before = whole.bound();

  whole.refine(reduce(whole.graph(), whole.unit(), {.leaves = true}), {});
  REQUIRE(whole.cases()[0].parts->components().size() == 2);
  CHECK(bool{whole.weight() >= weight_before && whole.bound() <= bound_before});
  CHECK(verdict_on(graph, parts).valid);

  search_if_tiny(*whole.cases()[0].parts->components()[0], {});
  CHECK(!whole.is_solved());
  CHECK(verdict_on(graph, parts).valid);
  search_if_tiny(*whole.cases()[0].parts->components()[1], {});
  const VerifyResult verdict = verdict_on(graph, parts);
  CHECK((verdict.optimal && verdict.upper == brute_force_alpha(graph)));
  CHECK(verdict.proof == parts.strength());
}

TEST_CASE("a set that is offered to a refined component reaches its parts") {
  const Graph graph = with_integer_weights(two_petersens(), 9, GENERATE(1, 2, 3, 4));
  Decomposition parts = unreduced(graph);
  Component& whole = *parts.components()[0];
  whole.refine(reduce(whole.graph(), whole.unit(), RuleSet::theta()), {});
  parts.offer_set(brute_force_optimal_sets(graph).front());
  CHECK(parts.unit().value_nearest(whole.cases()[0].parts->weight()) == brute_force_alpha(graph));
}

}  // namespace
}  // namespace thetaset::testing
