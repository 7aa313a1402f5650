#include "definite/dual_check.hpp"

#include <gmpxx.h>

#include <catch2/catch.hpp>
#include <cmath>

#include "arithmetic/directed.hpp"
#include "arithmetic/random.hpp"
#include "definite/cholesky_check.hpp"
#include "definite/lanczos_check.hpp"
#include "graph/renumbering.hpp"
#include "helpers/graphs.hpp"
#include "helpers/host_float_mode.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

using namespace testing;
using Rows = std::vector<std::vector<double>>;

// Gaussian elimination in rationals.
bool is_exactly_semidefinite(const Rows& matrix) {
  const std::size_t n = matrix.size();
  std::vector<std::vector<mpq_class>> a;
  for (const auto& row : matrix) a.emplace_back(row.begin(), row.end());
  for (std::size_t k = 0; k < n; ++k) {
    if (a[k][k] < 0) return false;
    for (std::size_t i = k + 1; i < n; ++i) {
      if (a[i][k] == 0) continue;
      if (a[k][k] == 0) return false;
      const mpq_class ratio = a[i][k] / a[k][k];
      for (std::size_t j = k; j < n; ++j) a[i][j] -= ratio * a[k][j];
    }
  }
  return true;
}

// D(BBᵀ + shift·diag(BBᵀ))D with B of deficient rank, and D spanning 10^±orders.
Rows nearly_singular(int size, double shift, double orders, Random& random) {
  Rows factor(size, std::vector<double>(size - 1 - random.below(2)));
  for (auto& row : factor) {
    const double scale = std::pow(10.0, orders * (2 * random.uniform() - 1));
    for (double& entry : row) entry = scale * random.normal();
  }
  Rows matrix(size, std::vector<double>(size));
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) {
      matrix[i][j] = std::inner_product(factor[i].begin(), factor[i].end(), factor[j].begin(), 0.0);
    }
    matrix[i][i] *= 1 + shift;
  }
  return matrix;
}

// The Laplacian of a sparse signed graph with a hub for t: singular, but for the shift and the
// rounding errors. Row i is scaled by about 2^(exponent ± spread).
Rows sparse_nearly_singular(int size, double shift, int exponent, int spread, Random& random) {
  std::vector<double> scales(size);
  for (double& scale : scales) {
    scale = std::ldexp(random.normal(), exponent - spread + random.below(2 * spread + 1));
  }
  std::vector<Edge> edges = random_graph(size - 1, 3.0 / size, random.next()).edges();
  for (Vertex v = 0; v + 1 < size; ++v) edges.push_back({v, size - 1});
  Rows matrix(size, std::vector<double>(size));
  for (const auto [u, v] : edges) {
    const double weight = std::exp(3 * random.normal());
    matrix[u][v] = matrix[v][u] = -weight * scales[u] * scales[v];
    for (const Vertex end : {u, v}) {
      matrix[end][end] += (1 + shift) * weight * scales[end] * scales[end];
    }
  }
  return matrix;
}

// The graph is the pattern of Z. The weights are so low that only Z ⪰ 0 is at stake.
bool is_accepted(const Rows& z, DefinitenessMethod method, std::uint64_t seed = 7) {
  const auto n = static_cast<Vertex>(z.size() - 1);
  std::vector<Edge> edges = complete(n).edges();
  std::erase_if(edges, [&](Edge edge) { return z[edge.u][edge.v] == 0; });
  const Graph graph(n, edges, std::vector<double>(n, -1e308));
  Dual dual{z[n][n]};
  for (Vertex v = 0; v < n; ++v) {
    dual.q.push_back(z[v][n]);
    dual.diagonal.push_back(z[v][v]);
  }
  for (const auto [u, v] : graph.edges()) dual.off_diagonal.push_back(z[u][v]);
  return check_dual(graph, dual, method, seed, 1e-9, Budget()).proved;
}

// A matrix of order 3 with a unit diagonal and Zv = μv, for the start v that is_accepted() draws.
Rows with_start_as_eigenvector(double mu, std::uint64_t seed) {
  Random random(seed);
  const std::vector<double> v{random.normal(), random.normal(), random.normal()};
  Rows z(3, std::vector<double>(3, 1.0));
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    const int k = (i + 2) % 3;
    z[i][j] = z[j][i] = (mu - 1) * (v[i] * v[i] + v[j] * v[j] - v[k] * v[k]) / (2 * v[i] * v[j]);
  }
  return z;
}

// On a bipartite d-regular graph, Q = (1 + shift)I + A/d proves θ ≤ n/2 + O(shift).
Dual torus_dual(const Graph& graph, double shift, double t) {
  const Vertex n = graph.vertex_count();
  return {t, std::vector<double>(n, -1 - shift), std::vector<double>(n, 1 + shift),
          std::vector<double>(graph.edge_count(), 0.25)};
}

}  // namespace

TEST_CASE("the Cholesky check accepts no matrix that is indefinite in exact arithmetic") {
  Random random(1);
  int accepted = 0;
  int indefinite = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    const double size_of_shift = std::pow(10.0, -18 + 7 * random.uniform());
    const double shift = trial % 3 == 0 ? -size_of_shift : size_of_shift;
    const Rows z = nearly_singular(3 + random.below(6), shift, trial % 2 * 70, random);
    const bool semidefinite = is_exactly_semidefinite(z);
    const bool proved = is_accepted(z, {});
    REQUIRE((semidefinite || !proved));
    accepted += proved;
    indefinite += !semidefinite;
  }
  CHECK(accepted > 200);
  CHECK(indefinite > 400);
}

TEST_CASE("the narrower margins of a sparse factor hold too, down to subnormal entries") {
  const auto [exponent, spread] =
      GENERATE(table<int, int>({{0, 0}, {0, 480}, {-512, 4}, {480, 4}}));
  Random random(4);
  int accepted = 0;
  int indefinite = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const double shift = (trial % 3 == 0 ? -1 : 1) * std::pow(10.0, -18 + 7 * random.uniform());
    const Rows z = sparse_nearly_singular(4 + random.below(10), shift, exponent, spread, random);
    const bool semidefinite = is_exactly_semidefinite(z);
    const bool proved = is_accepted(z, {});
    REQUIRE((semidefinite || !proved));
    accepted += proved;
    indefinite += !semidefinite;
  }
  CHECK(accepted > 20);
  CHECK(indefinite > 80);
}

TEST_CASE("a large front tells a slightly indefinite matrix from a definite one") {
  Random random(2);
  CHECK(is_accepted(nearly_singular(150, 1e-9, 30, random), {}));
  CHECK_FALSE(is_accepted(nearly_singular(150, -1e-13, 30, random), {}));
}

TEST_CASE("the Lanczos check accepts a matrix with its margin, and no indefinite one") {
  Random random(3);
  for (int trial = 0; trial < 20; ++trial) {
    CHECK(is_accepted(nearly_singular(9, 2e-4, 50, random), {Proof::lanczos, 1e-4}));
    CHECK_FALSE(is_accepted(nearly_singular(9, -1e-14, 50, random), {Proof::lanczos, 1e-4}));
  }
  CHECK_FALSE(is_accepted(nearly_singular(9, 0.5, 0, random), {Proof::lanczos, 0}));
  CHECK_FALSE(is_accepted(nearly_singular(9, 0.5, 0, random), {Proof::lanczos, NAN}));
}

TEST_CASE("the Lanczos check refuses a margin that the largest eigenvalue would drown") {
  Rows z(200, std::vector<double>(200, 0.9));  // Its eigenvalues are 0.1 and 180.1.
  for (std::size_t i = 0; i < z.size(); ++i) z[i][i] = 1;
  CHECK(is_accepted(z, {Proof::lanczos, 0.09}));
  CHECK_FALSE(is_accepted(z, {Proof::lanczos, kLeastLanczosMargin}));
}

TEST_CASE("one early ending of Lanczos is a proof only for a margin that rounding cannot fake") {
  // The start has only a rounding error's part along the negative eigenvalue. An early ending takes
  // that for none, and a further run finds it.
  int ended_early = 0;
  for (std::uint64_t seed = 1; seed <= 200; ++seed) {
    const Rows z = with_start_as_eigenvector(1.6, seed);
    if (is_exactly_semidefinite(z) || !is_accepted(z, {Proof::lanczos, 1e-4}, seed)) continue;
    ++ended_early;
    CAPTURE(seed);
    CHECK_FALSE(is_accepted(z, {Proof::lanczos, 1e-6}, seed));
    CHECK_FALSE(is_accepted(z, {Proof::lanczos, kLeastLanczosMargin}, seed));
  }
  CHECK(ended_early >= 5);
}

TEST_CASE("the Lanczos check accepts a small true margin where the eigenvalues lie in clusters") {
  const double margin = GENERATE(1e-7, kLeastLanczosMargin);
  const double entry = GENERATE_COPY(0.0, 0.5, 1 - margin / 0.9);
  Rows z(GENERATE(2, 5, 90));  // Its least eigenvalue is 1 − entry.
  for (std::size_t i = 0; i < z.size(); ++i) {
    z[i].assign(z.size(), entry);
    z[i][i] = 1;
  }
  CAPTURE(margin, entry, z.size());
  CHECK(is_accepted(z, {Proof::lanczos, margin}));
}

TEST_CASE("the Lanczos steps meet the Kuczyński-Woźniakowski bound, with none to spare") {
  const auto steps = static_cast<double>(lanczos_steps(1'000'000, 1e-6, 1e-9));
  CHECK(1.648e3 * std::exp(-1e-3 * (2 * steps - 1)) <= 1e-9);
  CHECK(1.648e3 * std::exp(-1e-3 * (2 * steps - 3)) > 1e-9);
}

TEST_CASE("a dual of a torus proves a bound just over θ, and none under it") {
  const Graph graph = torus(10, 12);
  const DefinitenessMethod method{GENERATE(Proof::cholesky, Proof::lanczos), 1e-5};
  const auto check = [&](const Dual& dual) {
    return check_dual(graph, dual, method, 1, 1e-9, Budget());
  };
  CHECK(check(torus_dual(graph, 1e-4, 60.02)).proved);
  CHECK_FALSE(check(torus_dual(graph, 1e-4, 59.9999)).proved);

  Dual dual = torus_dual(graph, 1e-4, 70);
  SECTION("a weight that is not covered") { dual.q[3] = -1; }
  SECTION("NaN") { dual.off_diagonal[5] = NAN; }
  SECTION("a missing entry") { dual.diagonal.pop_back(); }
  CHECK_FALSE(check(dual).proved);
}

TEST_CASE("a scattered graph's dual is judged rightly, in whichever order fits in memory") {
  const Graph graph = shuffled(torus(66, 66), GENERATE(1, 2, 3));
  const Renumbering better(graph, better_order(graph));
  const auto bytes_for = [](const Graph& ordered) {
    return CholeskyCheck::plan(ordered, {kInfinity, kInfinity}, {}).value().cost().bytes;
  };
  const double least = std::min(bytes_for(graph), bytes_for(better.graph()));
  const Budget tight = Budget().with_memory(static_cast<std::uint64_t>(least) + 1);
  CHECK(check_dual(graph, torus_dual(graph, 1e-4, 2179), {}, 1, 0, tight).proved);
  CHECK_FALSE(check_dual(graph, torus_dual(graph, 1e-4, 2177.99), {}, 1, 0, {}).proved);
}

TEST_CASE("a factor that does not fit is refused before it is made") {
  const Graph graph = torus(10, 12);
  CHECK_THROWS_AS(
      check_dual(graph, torus_dual(graph, 1e-4, 61), {}, 1, 0, Budget().with_memory(99)),
      ResourceError);
}

TEST_CASE("a host's flush-to-zero does not hide a weight that the dual leaves uncovered") {
  const Graph graph(1, {}, {1e-310});
  const Dual dual{1, {-0.5}, {1}, {}};
  CHECK_FALSE(in_host_float_mode([&] { return check_dual(graph, dual, {}, 1, 0, {}).proved; }));
}

TEST_CASE("the Cholesky proof gives the same t in a host's floating-point mode") {
  const Graph graph = torus(30, 30);
  const Dual dual = torus_dual(graph, 1e-4, 0);
  const auto check = CholeskyCheck::plan(graph, {kInfinity, kInfinity}, {}).value();
  const auto least_t = [&] { return check.least_proved_t(dual, 1, {}).value(); };
  CHECK(in_host_float_mode(least_t) == least_t());
}

}  // namespace thetaset
