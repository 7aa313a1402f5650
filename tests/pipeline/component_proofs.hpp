#pragma once

#include "checker/checker.hpp"
#include "checker/digest.hpp"
#include "pipeline/engine/components/decomposition.hpp"

namespace thetaset::testing {

inline Decomposition unreduced(const Graph& graph) {
  const WeightUnit unit(graph);
  return {reduce(graph, unit, RuleSet::none()), {.unit = unit, .keeps_proofs = true}, {}};
}

/// What the checker says of the components' set, bound and proof.
inline VerifyResult verdict_on(const Graph& graph, const Decomposition& parts) {
  const std::vector<Vertex> set = parts.lifted_set();
  return check_certificate(
      graph,
      {.digest = graph_digest(graph),
       .lower = parts.unit().value_nearest(parts.unit().units_down(graph, set)),
       .upper = parts.unit().value_up(parts.bound()),
       .set = set,
       .proof = parts.proof()},
      {});
}

}  // namespace thetaset::testing
