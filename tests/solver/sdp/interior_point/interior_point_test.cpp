#include "solver/sdp/interior_point/interior_point.hpp"

#include <catch2/catch.hpp>

#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "solver/sdp/dense/run_method.hpp"
#include "solver/sdp/interior_point/schur_system.hpp"

namespace thetaset {
namespace {

TEST_CASE("the formulation with the smaller system is taken") {
  CHECK(cheaper_formulation(testing::cycle(30)) == Formulation::edges);
  CHECK(schur_order(testing::cycle(30)) == 31);
  CHECK(cheaper_formulation(testing::cycle(30).complement()) == Formulation::non_edges);
  CHECK(schur_order(testing::cycle(30).complement()) == 60);
}

TEST_CASE("small graphs get eight proved digits in few steps") {
  for (std::uint64_t seed = 0; seed < 180; ++seed) {
    INFO("seed " << seed);
    const Graph shape = testing::random_graph(4 + seed % 17, 0.1 * (1 + seed % 9), seed);
    const Graph graph = testing::with_integer_weights(shape, seed % 2 == 0 ? 1 : 10, seed);
    ProvedInterval interval(graph);
    const auto method = make_interior_point_method(graph);
    CHECK(testing::run_method(*method, interval, 1e-8) == ThetaStatus::converged);
    CHECK(interval.upper() >= testing::brute_force_alpha(graph));
    CHECK(method->iterations() <= 30);
  }
}

TEST_CASE("the solution lies in the relative interior of the optimal face") {
  // Cographs and paths are perfect, so x_i > 0 must hold exactly where an optimal set has i.
  const Graph sides = testing::join(testing::path(4), testing::path(3));
  const Graph graph = GENERATE_COPY(testing::path(8), testing::path(9), sides,
                                    testing::join(sides, testing::complete(6)));
  ProvedInterval interval(graph);
  testing::run_method(*make_interior_point_method(graph), interval, 1e-9);
  std::vector<bool> in_optimal_set(graph.vertex_count());
  for (const auto& set : testing::brute_force_optimal_sets(graph)) {
    for (const Vertex v : set) in_optimal_set[v] = true;
  }
  const std::vector<double> x = interval.x();
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    CHECK((in_optimal_set[v] ? x[v] > 0.02 : x[v] < 1e-6));
  }
}

}  // namespace
}  // namespace thetaset
