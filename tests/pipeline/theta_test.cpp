#include <catch2/catch.hpp>
#include <cmath>
#include <numeric>

#include "helpers/files.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "helpers/skip.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/generate.hpp"
#include "thetaset/io.hpp"
#include "thetaset/relaxation.hpp"
#include "thetaset/solve.hpp"
#include "thetaset/verify.hpp"

namespace thetaset::testing {
namespace {

// `known` has the relative error `accuracy`.
ThetaResult check_theta(const Graph& graph, ThetaOptions options, double known,
                        double accuracy = 1e-14) {
  options.certify = true;
  options.threads = 1;
  ThetaResult result = theta(graph, options);
  CHECK(result.lower <= known * (1 + accuracy));
  CHECK(result.upper >= known * (1 - accuracy));
  CHECK((result.status == ThetaStatus::converged) ==
        (result.upper - result.lower <= options.tolerance * result.upper));
  const VerifyResult verdict = verify(graph, result.certificate.value());
  INFO(verdict.reason);
  CHECK(verdict.valid);
  CHECK(verdict.upper == result.upper);
  CHECK(verdict.proof == result.proof);
  return result;
}

}  // namespace

TEST_CASE("theta converges to the closed forms with every solver") {
  ThetaOptions options;
  options.solver =
      GENERATE(Solver::automatic, Solver::low_rank, Solver::dense, Solver::interior_point);
  options.reductions = GENERATE(true, false);
  const std::vector<std::pair<Graph, double>> cases = {
      {Graph(), 0},
      {edgeless(4), 4},
      {complete(6), 1},
      {path(7), 4},
      {cycle(9), odd_cycle_theta(9)},
      {paley(17), std::sqrt(17)},
      {disjoint_union(cycle(5), disjoint_union(kneser(5, 2), complete(3))), std::sqrt(5) + 5},
      {join(cycle(7), cycle(5)), odd_cycle_theta(7)},
      {cycle(6).with_weights({2, -1, 3, 0, 1, 5}), 8}};
  for (const auto& [graph, known] : cases) {
    CHECK(check_theta(graph, options, known).status == ThetaStatus::converged);
  }
}

TEST_CASE("theta agrees with CSDP on weighted graphs, with and without reductions", "[csdp]") {
  const std::uint64_t seed = GENERATE(range(1, 7));
  const Graph graph = with_real_weights(random_graph(40, 0.03 * seed, seed), seed, seed);
  const auto known = csdp_theta(graph);
  THETASET_SKIP_UNLESS(known, "csdp is not installed");
  ThetaOptions options;
  for (const bool reductions : {true, false}) {
    options.reductions = reductions;
    CHECK(check_theta(graph, options, *known, 1e-6).status == ThetaStatus::converged);
  }
}

TEST_CASE("theta holds the published values", "[heavy][graphs]") {
  const auto [name, known] =
      GENERATE(table<std::string, double>({{"sdplib/theta1.dimacs", 23},
                                           {"sdplib/theta2.dimacs", 32.87917},
                                           {"sdplib/theta3.dimacs", 42.16698},
                                           {"sdplib/theta4.dimacs", 50.32122},
                                           {"sdplib/theta5.dimacs", 57.23231},
                                           {"sdplib/theta6.dimacs", 63.47709},
                                           {"gset/G13", 398.417},
                                           {"gset/G51", 349}}));
  const auto path = shared_path("graphs/" + name);
  THETASET_SKIP_UNLESS(path, "the benchmark graphs are not there");
  ThetaOptions options;
  options.tolerance = 1e-5;
  const double accuracy = name == "gset/G13" ? 2e-6 : 2e-7;
  CHECK(check_theta(read_graph(*path).graph, options, known, accuracy).status ==
        ThetaStatus::converged);
}

TEST_CASE("a clique cover that meets θ gives the upper bound", "[heavy]") {
  // Each clique of Model RB gives one vertex to the hidden set, so θ is their number.
  ThetaOptions options;
  options.solver = Solver::low_rank;
  options.tolerance = 1e-3;
  const ThetaResult result = check_theta(generate("frb", {35, 17}), options, 35);
  CHECK(result.status == ThetaStatus::converged);
  CHECK(result.upper == 35);
}

TEST_CASE("a mesh whose dual settles just short of the goal converges", "[heavy][graphs]") {
  const auto path = shared_path("graphs/dimacs10/cti.graph");
  THETASET_SKIP_UNLESS(path, "the benchmark graphs are not there");
  ThetaOptions options;
  options.tolerance = 1e-5;
  CHECK(check_theta(read_graph(*path).graph, options, 8198.05, 1e-5).status ==
        ThetaStatus::converged);
}

TEST_CASE("many small components all get their turn") {
  Graph graph;
  for (int copy = 0; copy < 120; ++copy) graph = disjoint_union(graph, paley(17));
  CHECK(check_theta(graph, {}, 120 * std::sqrt(17)).status == ThetaStatus::converged);
}

TEST_CASE("a small graph gets more digits than were asked for") {
  const ThetaResult result = theta(cycle(5));
  CHECK(result.upper - result.lower < 1e-7);
}

TEST_CASE("without reductions, both bounds come from the SDP") {
  ThetaOptions options;
  options.reductions = false;
  options.solver = Solver::low_rank;
  const ThetaResult result = check_theta(torus(8, 8), options, 32);
  CHECK(result.proof == Proof::cholesky);
  CHECK(result.lower < 32);
}

TEST_CASE("theta names what stopped it, and its interval still holds") {
  const Graph graph = cycle(301);
  const auto status_with = [&](const ThetaOptions& options) {
    return check_theta(graph, options, odd_cycle_theta(301)).status;
  };
  ThetaOptions options;
  SECTION("time") {
    options.time_limit = 0;
    CHECK(status_with(options) == ThetaStatus::time_limit);
  }
  SECTION("a request to stop") {
    std::stop_source source;
    options.stop = source.get_token();
    options.on_progress = [&](const Progress&) { source.request_stop(); };
    CHECK(status_with(options) == ThetaStatus::interrupted);
  }
  SECTION("rank") {
    options.max_rank = 1;
    CHECK(status_with(options) == ThetaStatus::rank_limit);
  }
  SECTION("memory") {
    options.memory_limit = 1000;
    CHECK(status_with(options) == ThetaStatus::memory_limit);
    CHECK_THAT(theta(graph, options).warnings.at(0), Catch::Contains("memory"));
  }
}

TEST_CASE("relax gives a primal and a dual that belong to its interval") {
  const Graph graph = with_integer_weights(kneser(5, 2), 9, 1);
  const Relaxation relaxation = relax(graph);
  const double objective =
      std::inner_product(relaxation.x.begin(), relaxation.x.end(), graph.weights().begin(), 0.0);
  CHECK(objective == Approx(theta(graph).upper).epsilon(1e-6));
  CHECK(relaxation.dual.t == relaxation.interval.upper);
  CHECK(relaxation.interval.status == ThetaStatus::converged);
  CHECK_THROWS_AS(relax(path(2).with_weights({1, 0})), InputError);
}

TEST_CASE("relax without time still gives a feasible dual") {
  ThetaOptions options;
  options.time_limit = 0;
  const Relaxation relaxation = relax(cycle(5), options);
  CHECK(relaxation.interval.status == ThetaStatus::time_limit);
  CHECK(relaxation.dual.t == 5);
  CHECK(relaxation.dual.q == std::vector<double>(5, -1));
}

}  // namespace thetaset::testing
