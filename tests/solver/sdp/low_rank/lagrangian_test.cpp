#include <hwy/targets.h>

#include <catch2/catch.hpp>
#include <cmath>
#include <numeric>

#include "arithmetic/random.hpp"
#include "graph/weights.hpp"
#include "helpers/graphs.hpp"
#include "solver/sdp/low_rank/augmented_lagrangian.hpp"

namespace thetaset::testing {
namespace {

constexpr Dynamics kTestDynamics{.penalty = 3};

double row_product(const Factor& factor, Vertex u, Vertex v) {
  const auto row = [&](Vertex w) { return factor.entries.begin() + std::int64_t{w} * factor.rank; };
  return std::inner_product(row(u), row(u + 1), row(v), 0.0);
}

// The Lagrangian's terms on one edge.
struct EdgeTerm {
  double multiplier = 0;
  double penalty = 0;
};

// The engine chooses each ρ_e itself, and shows it in z_e = y_e + ρ_e c_e = 2 Q_e.
std::vector<EdgeTerm> edge_terms(const Graph& graph, const Factor& factor,
                                 const std::vector<double>& q_before, const DualEstimate& dual) {
  std::vector<EdgeTerm> terms;
  for (const auto& [u, v] : graph.edges()) {
    const std::size_t e = terms.size();
    const double penalty = 2 * (dual.off_diagonal[e] - q_before[e]) / row_product(factor, u, v);
    CHECK(penalty > 0);
    terms.push_back({2 * q_before[e], penalty});
  }
  return terms;
}

// L for unit weights, as sweep.hpp defines it.
double lagrangian(const Graph& graph, const Factor& factor, const std::vector<EdgeTerm>& terms,
                  double margin) {
  double value = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    const double x = factor.entries[std::int64_t{v} * factor.rank];
    value -= x + margin * x * (1 - x);
  }
  const std::vector<Edge> edges = graph.edges();
  for (std::size_t e = 0; e < edges.size(); ++e) {
    const double c = row_product(factor, edges[e].u, edges[e].v);
    value += terms[e].multiplier * c + terms[e].penalty / 2 * c * c;
  }
  return value;
}

// ∂L/∂v_i by central differences.
std::vector<double> numeric_gradient(const Graph& graph, Factor factor, Vertex v,
                                     const std::vector<EdgeTerm>& terms, double margin) {
  constexpr double kStep = 1e-5;
  std::vector<double> gradient;
  for (int k = 0; k < factor.rank; ++k) {
    double& entry = factor.entries[std::int64_t{v} * factor.rank + k];
    entry += kStep;
    const double above = lagrangian(graph, factor, terms, margin);
    entry -= 2 * kStep;
    gradient.push_back((above - lagrangian(graph, factor, terms, margin)) / (2 * kStep));
    entry += kStep;
  }
  return gradient;
}

// u_i = 2 v_i − e₀
std::vector<double> unit_vector(const Factor& factor, Vertex v) {
  std::vector<double> u(factor.rank);
  for (int k = 0; k < factor.rank; ++k) {
    u[k] = 2 * factor.entries[std::int64_t{v} * factor.rank + k] - (k == 0 ? 1 : 0);
  }
  return u;
}

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

std::vector<double> tangent_part(std::vector<double> vector, const std::vector<double>& u) {
  const double along = dot(vector, u);
  for (std::size_t k = 0; k < u.size(); ++k) vector[k] -= along * u[k];
  return vector;
}

template <typename Real>
Factor after_steps(const Graph& graph, int rank, int steps, int threads = 1) {
  AugmentedLagrangian<Real> engine(graph, rank, 7);
  engine.step(steps, kTestDynamics, Budget().with_threads(threads));
  return engine.factor();
}

double largest_difference(const Factor& a, const Factor& b) {
  return std::transform_reduce(
      a.entries.begin(), a.entries.end(), b.entries.begin(), 0.0,
      [](double x, double y) { return std::max(x, y); },
      [](double x, double y) { return std::abs(x - y); });
}

}  // namespace

TEST_CASE("a step goes down the gradient that finite differences give") {
  const Graph graph = random_graph(37, 0.12, 3);
  const double margin = GENERATE(0.0, 0.2);
  const Factor start = AugmentedLagrangian<double>(graph, 5, 1).factor();
  Random random(2);
  std::vector<double> q_edges(graph.edge_count());
  for (double& entry : q_edges) entry = random.uniform();

  AugmentedLagrangian<double> engine(graph, start, q_edges);
  engine.set_margins(std::vector<double>(graph.vertex_count(), margin));
  const DualEstimate dual = engine.step_and_estimate(kTestDynamics, {});
  const Factor moved = engine.factor();
  const std::vector<EdgeTerm> terms = edge_terms(graph, start, q_edges, dual);

  double squares = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    const auto u = unit_vector(start, v);
    const auto gradient = numeric_gradient(graph, start, v, terms, margin);
    const auto tangent = tangent_part(gradient, u);
    const auto move = tangent_part(unit_vector(moved, v), u);
    CHECK(dual.diagonal[v] == Approx(-dot(gradient, u)).margin(1e-7));
    CHECK(dot(move, tangent) == Approx(-std::sqrt(dot(move, move) * dot(tangent, tangent))));
    squares += dot(tangent, tangent);
  }
  CHECK(engine.residuals().gradient == Approx(std::sqrt(squares / graph.vertex_count())));
}

TEST_CASE("every instruction set gives the steps of the portable code") {
  const Graph graph = with_real_weights(random_graph(70, 0.1, 4), 2, 5);
  const int rank = GENERATE(3, 16, 24, 32, 40, 48, 64, 90, 112);
  const auto targets = hwy::SupportedAndGeneratedTargets();
  REQUIRE((targets.back() & (HWY_SCALAR | HWY_EMU128)) != 0);
  hwy::SetSupportedTargetsForTest(targets.back());
  const Factor expected = after_steps<double>(graph, rank, 5);
  for (const auto target : targets) {
    INFO(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    CHECK(largest_difference(after_steps<double>(graph, rank, 5), expected) < 1e-12);
    CHECK(largest_difference(after_steps<float>(graph, rank, 5), expected) < 1e-4);
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST_CASE("no kernel is compiled for scalable vectors, on any processor") {
  constexpr auto kScalable = HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV;
  STATIC_REQUIRE(HWY_ENABLED(kScalable) == 0);
}

TEST_CASE("the thread count does not change the steps") {
  const Graph graph = GENERATE(torus(120, 121), random_graph(2000, 0.01, 1));
  CHECK(after_steps<float>(graph, 16, 10, 3).entries == after_steps<float>(graph, 16, 10).entries);
}

}  // namespace thetaset::testing
