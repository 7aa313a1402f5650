#include <catch2/catch.hpp>

#include "checker/digest.hpp"
#include "definite/dual_check.hpp"
#include "definite/primal_bound.hpp"
#include "graph/renumbering.hpp"
#include "graph/stable_set.hpp"
#include "helpers/files.hpp"
#include "helpers/graphs.hpp"
#include "pipeline/engine/run/checkpoint_file.hpp"
#include "thetaset/solve.hpp"
#include "thetaset/verify.hpp"

// A large graph with scattered numbers is solved in another order, which no result may show.

namespace thetaset::testing {
namespace {

constexpr double kRough = 1e-2;

// It is bipartite, so the reductions find θ = α exactly.
Graph scattered_torus() {
  Graph graph = shuffled(with_integer_weights(torus(66, 66), 9, 1), 2);
  REQUIRE_FALSE(better_order(graph).empty());
  return graph;
}

SolveOptions rough_sdp() {
  SolveOptions options;
  options.threads = 1;
  options.reductions = false;
  options.tolerance = kRough;
  return options;
}

}  // namespace

TEST_CASE("the certificates of a scattered graph verify") {
  const Graph graph = scattered_torus();
  const double exact = solve(graph).weight;
  SolveOptions options = rough_sdp();
  options.certify = true;
  const ThetaResult interval = theta(graph, options);
  CHECK(interval.status == ThetaStatus::converged);
  CHECK((interval.lower <= exact && exact <= interval.upper));
  CHECK(verify(graph, interval.certificate.value()).valid);

  options.method = Method::benson_ye;
  const bool has_room_for_sdp = GENERATE(true, false);
  if (!has_room_for_sdp) options.memory_limit = 1000;
  const SolveResult result = solve(graph, options);
  CHECK(result.proof == (has_room_for_sdp ? Proof::cholesky : Proof::combinatorial));
  CHECK((result.weight <= exact && exact <= result.upper_bound));
  CHECK(verify(graph, result.certificate.value()).valid);
  CHECK(verify(graph, theta(graph, options).certificate.value()).valid);
}

TEST_CASE("verify repeats the lower bound of a scattered graph to the last digit", "[heavy]") {
  const Graph graph = shuffled(with_real_weights(torus(66, 66), 1, GENERATE(1, 2, 3, 4)), 2);
  REQUIRE_FALSE(better_order(graph).empty());
  SolveOptions options = rough_sdp();
  options.certify = true;
  const bool has_room_for_sdp = GENERATE(true, false);  // Without it, a set gives the bound.
  if (!has_room_for_sdp) options.memory_limit = 1000;
  const ThetaResult interval = theta(graph, options);
  CHECK(verify(graph, interval.certificate.value()).lower == interval.lower);
}

TEST_CASE("the checkpoint of a scattered graph keeps the graph's own numbers") {
  const ScratchFolder folder;
  const Graph graph = scattered_torus();
  SolveOptions options = rough_sdp();
  options.checkpoint = folder / "state";
  const ThetaResult first = theta(graph, options);

  const SavedComponent saved =
      read_checkpoint(options.checkpoint).value().components.at(graph_digest(graph));
  CHECK_FALSE(saved.set.empty());
  CHECK_FALSE(find_conflict(graph, saved.set));
  CHECK(primal_lower_bound(graph, saved.best_primal, 1) == Approx(first.lower));
  CHECK(check_dual(graph, saved.best_dual.dual, saved.best_dual.method, 1, 1e-9, {}).proved);

  const ThetaResult second = theta(graph, options);
  CHECK(second.upper == first.upper);
  CHECK(second.lower == first.lower);
  CHECK_FALSE(second.solver);
}

TEST_CASE("relax gives a scattered graph its own primal and dual, whatever the threads") {
  const Graph graph = scattered_torus();
  ThetaOptions options = rough_sdp();
  const Relaxation relaxation = relax(graph, options);
  CHECK(primal_lower_bound(graph, relaxation.factor, 1) == Approx(relaxation.interval.lower));
  CHECK(check_dual(graph, relaxation.dual, {Proof::cholesky}, 1, 1e-9, {}).proved);
  double objective = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) objective += graph.weight(v) * relaxation.x[v];
  CHECK(objective == Approx(relaxation.interval.upper).epsilon(kRough));

  options.threads = 3;
  const Relaxation by_team = relax(graph, options);
  CHECK(by_team.factor.entries == relaxation.factor.entries);
  CHECK(by_team.dual.t == relaxation.dual.t);
}

}  // namespace thetaset::testing
