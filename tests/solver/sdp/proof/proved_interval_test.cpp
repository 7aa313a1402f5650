#include "solver/sdp/proof/proved_interval.hpp"

#include <catch2/catch.hpp>
#include <cmath>

#include "arithmetic/random.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"

namespace thetaset::testing {
namespace {

// Too little for any Cholesky factor.
Budget lanczos_only() { return Budget().with_memory(1); }

// Optimal for a regular bipartite graph: Q = I + A / degree, which is singular.
DualEstimate bipartite_dual(const Graph& graph) {
  return {std::vector<double>(graph.vertex_count(), 1),
          std::vector<double>(graph.edge_count(), 1.0 / graph.degree(0))};
}

}  // namespace

TEST_CASE("an optimal dual with a small shift proves θ, by either proof") {
  const Graph graph = torus(6, 8);
  const Proof proof = GENERATE(Proof::cholesky, Proof::lanczos);
  const Budget budget = proof == Proof::lanczos ? lanczos_only() : Budget();
  ProvedInterval interval(graph);
  interval.try_dual(bipartite_dual(graph), 1e-6, budget);
  CHECK(interval.upper() >= 24);
  CHECK(interval.upper() < 24 * (1 + 1e-5));
  CHECK(interval.method().proof == proof);
  CHECK(interval.prover().short_of_memory() == (proof == Proof::lanczos));
  CHECK(check_dual(graph, interval.dual(), interval.method(), 5, 1e-9, {}).proved);
}

TEST_CASE("an indefinite estimate proves nothing until it is shifted enough") {
  const Graph graph = torus(6, 8);
  const Budget budget = GENERATE(Budget(), lanczos_only());
  DualEstimate estimate = bipartite_dual(graph);
  for (double& entry : estimate.diagonal) entry -= 1e-3;
  ProvedInterval interval(graph);
  CHECK(std::isinf(interval.try_dual(estimate, 0.9e-3, budget)));
  CHECK(interval.width() == 1);
  CHECK(interval.offer_dual(estimate, 1e-5, budget) < 24.2);
}

TEST_CASE("any vectors and any estimate at all give true bounds") {
  const Graph graph = cycle(9);
  const Budget budget = GENERATE(Budget(), lanczos_only());
  Random random(1);
  const auto draw = [&](std::int64_t count) {
    std::vector<double> values(count);
    for (double& value : values) value = random.normal();
    return values;
  };
  ProvedInterval interval(graph);
  for (int trial = 0; trial < 50; ++trial) {
    interval.offer_primal({3, draw(27)}, budget);
    interval.offer_dual({draw(9), draw(9)}, 0.01, budget);
  }
  CHECK(interval.lower() > 0);
  CHECK(interval.lower() <= odd_cycle_theta(9));
  CHECK(interval.upper() >= odd_cycle_theta(9));
  CHECK(std::isfinite(interval.upper()));
}

}  // namespace thetaset::testing
