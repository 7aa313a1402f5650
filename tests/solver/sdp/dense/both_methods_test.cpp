#include <catch2/catch.hpp>
#include <cmath>

#include "helpers/files.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "helpers/skip.hpp"
#include "solver/sdp/dense/dense.hpp"
#include "solver/sdp/dense/run_method.hpp"
#include "solver/sdp/interior_point/interior_point.hpp"
#include "thetaset/io.hpp"

namespace thetaset {
namespace {

std::unique_ptr<SdpMethod> make_method(Solver solver, const Graph& graph) {
  return solver == Solver::dense ? make_dense_method(graph) : make_interior_point_method(graph);
}

// `theta` is right to the share `error`.
void check_encloses(Solver solver, const Graph& graph, double theta, double error = 1e-14) {
  INFO(to_string(solver) << " on " << graph.vertex_count() << " vertices, θ = " << theta);
  ProvedInterval interval(graph);
  const double tolerance = solver == Solver::dense ? 1e-5 : 1e-8;
  CHECK(testing::run_method(*make_method(solver, graph), interval, tolerance) ==
        ThetaStatus::converged);
  CHECK(interval.lower() <= theta * (1 + error));
  CHECK(interval.upper() >= theta * (1 - error));
}

TEST_CASE("both methods enclose the closed forms") {
  const Solver solver = GENERATE(Solver::dense, Solver::interior_point);
  check_encloses(solver, testing::edgeless(1), 1);
  check_encloses(solver, testing::edgeless(9), 9);
  check_encloses(solver, testing::complete(2), 1);
  check_encloses(solver, testing::complete(17), 1);
  for (const Vertex n : {5, 7, 31}) {
    check_encloses(solver, testing::cycle(n), testing::odd_cycle_theta(n));
    check_encloses(solver, testing::cycle(n).complement(), n / testing::odd_cycle_theta(n));
  }
  check_encloses(solver, testing::paley(29), std::sqrt(29));
  check_encloses(solver, testing::kneser(7, 3), 15);
  check_encloses(solver, testing::torus(4, 6), 12);
}

TEST_CASE("both methods take weights of any size and spread") {
  const Solver solver = GENERATE(Solver::dense, Solver::interior_point);
  for (const double weight : {1e-200, 1e200}) {
    check_encloses(solver, testing::cycle(5).with_weights(std::vector(5, weight)),
                   weight * std::sqrt(5));
  }
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const Graph bipartite = testing::with_real_weights(testing::torus(4, 4), 6.0 * seed, seed);
    check_encloses(solver, bipartite, testing::brute_force_alpha(bipartite));
  }
}

TEST_CASE("both methods agree with CSDP on weighted graphs", "[csdp]") {
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const Graph graph =
        testing::with_integer_weights(testing::random_graph(24, 0.2 * seed, seed), 50, seed);
    const auto theta = testing::csdp_theta(graph);
    THETASET_SKIP_UNLESS(theta, "csdp is not installed");
    check_encloses(Solver::dense, graph, *theta, 1e-6);
    check_encloses(Solver::interior_point, graph, *theta, 1e-6);
  }
}

TEST_CASE("both methods give SDPLIB's values", "[graphs]") {
  const auto folder = testing::shared_path("graphs/sdplib");
  THETASET_SKIP_UNLESS(folder, "the benchmark graphs are not there");
  const Solver solver = GENERATE(Solver::dense, Solver::interior_point);
  check_encloses(solver, read_graph(*folder / "theta1.dimacs").graph, 23);
  check_encloses(solver, read_graph(*folder / "theta2.dimacs").graph, 32.87917, 3e-7);
}

TEST_CASE("a tolerance past double precision ends as stalled, with a valid interval") {
  const Solver solver = GENERATE(Solver::dense, Solver::interior_point);
  const Graph graph = testing::paley(13);
  ProvedInterval interval(graph);
  CHECK(testing::run_method(*make_method(solver, graph), interval, 1e-15) == ThetaStatus::stalled);
  CHECK(interval.lower() <= std::sqrt(13));
  CHECK(interval.upper() >= std::sqrt(13));
  CHECK(interval.width() < 1e-9);
}

TEST_CASE("neither method starts what its budget cannot hold") {
  const Solver solver = GENERATE(Solver::dense, Solver::interior_point);
  const Graph graph = testing::cycle(20001);
  ProvedInterval interval(graph);
  const auto method = make_method(solver, graph);
  CHECK(method->advance(interval, 1e-4, Budget().with_memory(1 << 20)) ==
        ThetaStatus::memory_limit);
  CHECK(method->advance(interval, 1e-4, Budget().within(1)) == ThetaStatus::time_limit);
  CHECK(method->iterations() == 0);
}

}  // namespace
}  // namespace thetaset
