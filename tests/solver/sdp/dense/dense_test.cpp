#include "solver/sdp/dense/dense.hpp"

#include <catch2/catch.hpp>
#include <cmath>

#include "arithmetic/random.hpp"
#include "helpers/graphs.hpp"
#include "solver/sdp/dense/anderson.hpp"
#include "solver/sdp/dense/cone_projector.hpp"
#include "solver/sdp/dense/lapack.hpp"
#include "solver/sdp/dense/run_method.hpp"

namespace thetaset {
namespace {

TEST_CASE("the projection keeps the positive eigenvalues, from either side") {
  // ±(J − I) of order 3 has the eigenvalues ±(2, −1, −1).
  const double sign = GENERATE(1.0, -1.0);
  const std::vector<double> matrix{0, sign, sign, 0, sign, 0};
  std::vector<double> projection(6);
  CHECK(lapack::ConeProjector<double>(3).project(matrix, projection, {}) == (sign > 0 ? 1 : 2));
  for_each_packed(3, [&](int row, int col, std::size_t at) {
    CHECK(projection[at] == Approx(sign > 0 || row == col ? 2.0 / 3 : -1.0 / 3));
  });
}

TEST_CASE("the Cholesky factorisation in panels solves a system", "[heavy]") {
  constexpr int kOrder = 2100;
  SquareMatrix matrix(kOrder);
  for_each_packed(kOrder,
                  [&](int row, int col, std::size_t) { matrix(row, col) = 1 + (row == col); });
  REQUIRE(lapack::cholesky(matrix, {}));
  std::vector<double> vector(kOrder, kOrder + 1);
  lapack::solve(matrix, vector);
  CHECK(std::ranges::min(vector) == Approx(1));
  CHECK(std::ranges::max(vector) == Approx(1));
}

TEST_CASE("the Cholesky factorisation refuses NaN") {
  SquareMatrix matrix(3);
  for (int i = 0; i < 3; ++i) matrix(i, i) = 1;
  matrix(1, 0) = std::nan("");
  CHECK_FALSE(lapack::cholesky(matrix, {}));
}

TEST_CASE("Anderson acceleration solves a slow linear iteration in a few steps") {
  Anderson anderson(3, 4);
  std::vector<double> point(3);
  for (int step = 0; step < 15; ++step) {
    const std::vector residual{0.5 * (1 - point[0]), 0.1 * (2 - point[1]), 0.02 * (3 - point[2])};
    anderson.advance(point, residual);
  }
  CHECK(point[2] == Approx(3).margin(1e-3));
}

TEST_CASE("the dense method takes few steps on random graphs, and fewer from a warm start") {
  const Graph graph = testing::with_integer_weights(testing::random_graph(80, 0.3, 1), 9, 1);
  ProvedInterval interval(graph);
  const auto cold = make_dense_method(graph);
  REQUIRE(testing::run_method(*cold, interval, 1e-4) == ThetaStatus::converged);
  CHECK(cold->iterations() <= 150);

  const Iterate start = cold->iterate();
  ProvedInterval again(graph);
  const auto warm = make_dense_method(graph, &start);
  REQUIRE(testing::run_method(*warm, again, 1e-4) == ThetaStatus::converged);
  CHECK(warm->iterations() - start.iterations <= cold->iterations() / 2);
  CHECK(again.lower() <= interval.upper());
  CHECK(interval.lower() <= again.upper());
}

TEST_CASE("the dense method ignores a start that does not fit the graph") {
  const Graph graph = testing::cycle(5);
  const Iterate start{{2, {1, 0}}, {}, 0};
  ProvedInterval interval(graph);
  CHECK(testing::run_method(*make_dense_method(graph, &start), interval, 1e-6) ==
        ThetaStatus::converged);
  CHECK(interval.upper() == Approx(std::sqrt(5)));
}

TEST_CASE("single precision does not hold up a graph with a wide range of degrees", "[heavy]") {
  constexpr Vertex kVertices = 150;  // Built as the DIMACS p_hat graphs are.
  Random random(1);
  std::vector<Edge> edges;
  for (Vertex u = 0; u < kVertices; ++u) {
    for (Vertex v = 0; v < u; ++v) {
      if (random.below(2 * kVertices) < u + v) edges.push_back({v, u});
    }
  }
  const Graph graph(kVertices, edges);
  ProvedInterval interval(graph);
  const auto method = make_dense_method(graph);
  CHECK(testing::run_method(*method, interval, 3e-5) == ThetaStatus::converged);
  CHECK(method->iterations() <= 1200);
}

}  // namespace
}  // namespace thetaset
