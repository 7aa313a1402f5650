#include <algorithm>
#include <catch2/catch.hpp>
#include <numeric>

#include "arithmetic/random.hpp"
#include "graph/stable_set.hpp"
#include "graph/subgraph.hpp"
#include "graph/weights.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "rounding/vfa/exact_evaluator.hpp"
#include "rounding/vfa/iterative_evaluator.hpp"
#include "rounding/vfa/partial_set.hpp"
#include "rounding/vfa/vfa_rounding.hpp"

namespace thetaset {
namespace {

using namespace testing;
using Vertices = std::vector<Vertex>;

constexpr double kLambda = 1e-4;

// Q is a sum of random rank-one terms on the edges, so it is semidefinite, and often singular.
Dual random_dual(const Graph& graph, Random& random) {
  Dual dual;
  dual.diagonal.resize(graph.vertex_count());
  for (const auto [u, v] : graph.edges()) {
    const double a = random.uniform() + 0.1;
    const double b = random.uniform() + 0.1;
    dual.diagonal[u] += a * a;
    dual.diagonal[v] += b * b;
    dual.off_diagonal.push_back(a * b);
  }
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    dual.diagonal[v] += 0.01 * random.uniform();
    dual.q.push_back(-(dual.diagonal[v] + graph.weight(v)) / 2);
  }
  return dual;
}

// Q = I − A / (A's least eigenvalue), which is optimal for an edge-transitive graph.
Dual hoffman_dual(const Graph& graph, double least_eigenvalue) {
  const auto order = static_cast<std::size_t>(graph.vertex_count());
  return {0, std::vector<double>(order, -1), std::vector<double>(order, 1),
          std::vector<double>(graph.edge_count(), -1 / least_eigenvalue)};
}

// V(I), by Gaussian elimination on the dual's own entries.
double value_by_elimination(const Graph& graph, const Dual& dual, const Vertices& vertices) {
  const std::size_t border = graph.vertex_count();
  const double lambda = kLambda * weight_scale(graph);
  std::vector matrix(border + 1, std::vector<long double>(border + 1));
  const auto edges = graph.edges();
  for (std::size_t e = 0; e < edges.size(); ++e) {
    matrix[edges[e].u][edges[e].v] = matrix[edges[e].v][edges[e].u] = dual.off_diagonal[e];
  }
  for (std::size_t v = 0; v < border; ++v) {
    matrix[v][v] = dual.diagonal[v] + lambda;
    matrix[v][border] = matrix[border][v] = dual.q[v] - lambda / 2;
  }
  for (const Vertex pivot : vertices) {
    const auto pivot_row = matrix[pivot];
    for (auto& row : matrix) {
      const long double multiple = row[pivot] / pivot_row[pivot];
      for (std::size_t j = 0; j <= border; ++j) row[j] -= multiple * pivot_row[j];
    }
  }
  return -static_cast<double>(matrix[border][border]);
}

Vertices random_subset(Vertex count, double share, Random& random) {
  Vertices subset;
  for (Vertex v = 0; v < count; ++v) {
    if (random.uniform() < share) subset.push_back(v);
  }
  return subset;
}

Vertices without(std::span<const Vertex> vertices, const Vertices& removal) {
  Vertices rest;
  std::ranges::set_difference(vertices, removal, std::back_inserter(rest));
  return rest;
}

double iterative_value(const VfaSystem& system, const Vertices& vertices) {
  const VfaSystem part = induced_system(system, vertices);
  return IterativeEvaluator(part, {}, {.tolerance = 1e-10}, {}).value();
}

// Three-colourable if 3 divides `side`; the least eigenvalue is then −3.
Graph triangular_torus(Vertex side) {
  auto edges = torus(side, side).edges();
  for (Vertex v = 0; v < side * side; ++v) {
    edges.push_back({v, (v / side + 1) % side * side + (v + 1) % side});
  }
  return {side * side, edges};
}

}  // namespace

TEST_CASE("the exact evaluator follows elimination through a run of removals") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const Graph graph = with_real_weights(random_graph(30, 0.05 + 0.03 * seed, seed), 2, seed);
    const Dual dual = random_dual(graph, random);
    ExactEvaluator vfa(make_vfa_system(graph, dual, kLambda));
    const ExactEvaluator untouched = vfa;
    const double whole = vfa.value();
    while (!vfa.remaining().empty()) {
      const auto removal = random_subset(30, random.below(4) == 0 ? 0.6 : 0.1, random);
      const auto rest = without(vfa.remaining(), removal);
      const double expected = value_by_elimination(graph, dual, rest);
      CHECK(vfa.value() - vfa.loss(removal) == Approx(expected).margin(1e-9 * whole).epsilon(0));
      vfa.remove(removal);
      CHECK(vfa.value() == Approx(expected).margin(1e-9 * whole).epsilon(0));
      REQUIRE(std::ranges::equal(vfa.remaining(), rest));
    }
    CHECK(untouched.value() == whole);
  }
}

TEST_CASE("the exact evaluator copes with a singular Q and no regularisation") {
  const Graph graph = cycle(8);
  ExactEvaluator vfa(make_vfa_system(graph, hoffman_dual(graph, -2), 0));
  CHECK(vfa.value() == Approx(4));
  vfa.remove(closed_neighborhood(graph, 0));
  CHECK(vfa.value() == Approx(3));
}

TEST_CASE("the iterative and the exact evaluator agree") {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    Random random(seed);
    const Graph graph = with_integer_weights(random_graph(60, 0.08, seed), 10, seed);
    const VfaSystem system = make_vfa_system(graph, random_dual(graph, random), kLambda);
    const ExactEvaluator exact(system);
    IterativeEvaluator iterative(system, {}, {.tolerance = 1e-10}, {});
    CHECK(iterative.value() == Approx(exact.value()).epsilon(1e-9));

    std::vector<Vertices> removals;
    for (Vertex v = 0; v < 60; v += 5) removals.push_back(closed_neighborhood(graph, v));
    const auto losses = iterative.losses(removals, {}, Budget().with_threads(2));
    const auto local_losses = iterative.losses(removals, {.steps = 3, .arcs = 40}, {});
    for (std::size_t i = 0; i < removals.size(); ++i) {
      CHECK(losses[i] == Approx(exact.loss(removals[i])).epsilon(1e-6));
      CHECK(local_losses[i] >= exact.loss(removals[i]) * (1 - 1e-6));
    }
  }
}

TEST_CASE("a warm start saves the iterative evaluator most of its work") {
  Random random(1);
  const Graph graph = torus(20, 20);
  const VfaSystem system = make_vfa_system(graph, random_dual(graph, random), kLambda);
  const IterativeEvaluator cold(system, {}, {}, {});
  const IterativeEvaluator warm(system, {cold.solution().begin(), cold.solution().end()}, {}, {});
  CHECK(warm.value() == Approx(cold.value()));
  CHECK(warm.work() < cold.work() / 5);
}

TEST_CASE("the VFA is monotone, additive, and pays for each choice") {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const Graph graph = with_integer_weights(random_graph(24, 0.15, seed), 4, seed);
    const VfaSystem system = make_vfa_system(graph, random_dual(graph, random), kLambda);
    const auto vertices = random_subset(24, 0.8, random);
    const double value = iterative_value(system, vertices);
    const double slack = 1e-8 * value;
    CHECK(value >= brute_force_alpha(induced_subgraph(graph, vertices).graph) - slack);
    for (const Vertex v : vertices) {
      const auto rest = without(vertices, closed_neighborhood(graph, v));
      CHECK(value - iterative_value(system, rest) >= graph.weight(v) - slack);
    }

    const auto part = without(vertices, random_subset(24, 0.8, random));
    CHECK(iterative_value(system, part) <= value + slack);
    auto apart = vertices;
    for (const Vertex v : part) apart = without(apart, closed_neighborhood(graph, v));
    Vertices both;
    std::ranges::merge(part, apart, std::back_inserter(both));
    CHECK(iterative_value(system, both) ==
          Approx(iterative_value(system, part) + iterative_value(system, apart)));
  }
}

TEST_CASE("taking leaves keeps the best weight, and leaves no optimal leaf") {
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    const Graph graph = with_integer_weights(random_graph(20, 0.12, seed), 3, seed);
    PartialSet partial(graph);
    partial.take_leaves();
    const Graph rest = induced_subgraph(graph, partial.remaining()).graph;
    CHECK(weight_of(graph, partial.taken()) + brute_force_alpha(rest) == brute_force_alpha(graph));
    for (Vertex v = 0; v < rest.vertex_count(); ++v) {
      REQUIRE(rest.degree(v) > 0);
      CHECK((rest.degree(v) > 1 || rest.weight(v) < rest.weight(rest.neighbors(v)[0])));
    }
  }
}

TEST_CASE("on a small graph, the rounding makes the choices of Algorithm 3") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const Graph graph = with_real_weights(random_graph(18, 0.3, seed), 0.5, seed);
    const Dual dual = random_dual(graph, random);
    PartialSet partial(graph);
    for (partial.take_leaves(); partial.remaining_count() > 0; partial.take_leaves()) {
      const auto remaining = partial.remaining();
      partial.take(std::ranges::max(remaining, {}, [&](Vertex v) {
        const auto rest = without(remaining, closed_neighborhood(graph, v));
        return graph.weight(v) + value_by_elimination(graph, dual, rest);
      }));
    }
    CHECK_THAT(round_with_vfa(graph, dual, {}, {}).set, Catch::UnorderedEquals(partial.taken()));
  }
}

TEST_CASE("further passes break ties in other ways, and keep the heaviest set") {
  // With the same value on every edge of a regular graph, all first picks are tied.
  const Graph graph = paley(101);
  const Dual dual = hoffman_dual(graph, -(1 + std::sqrt(101.0)) / 2);
  const RoundedSet first = round_with_vfa(graph, dual, {}, {});
  const Passes passes{.accuracy = 0.05, .enough = 11, .work = 100, .seed = GENERATE(1U, 2U)};
  const RoundedSet best = round_with_passes(graph, dual, {}, passes, {});
  CHECK(is_maximal_stable(graph, best.set));
  CHECK(best.set.size() == 5);  // The published α.
  CHECK(best.work > 10 * first.work);
  CHECK(round_with_passes(graph, dual, {}, passes, Budget().with_threads(2)).set == best.set);
  CHECK(round_with_passes(graph, dual, {}, {.enough = 1, .work = 100}, {}).work == first.work);
}

TEST_CASE("the first picks agree across a large symmetric graph") {
  const Graph square = shuffled(torus(40, 120), 1);
  CHECK(round_with_vfa(square, hoffman_dual(square, -4), {}, {}).set.size() == 2400);
  const Graph triangular = shuffled(triangular_torus(60), 2);
  CHECK(round_with_vfa(triangular, hoffman_dual(triangular, -3), {}, {}).set.size() == 1200);
}

TEST_CASE("the rounded set is maximal, whatever the threads, the time and the memory") {
  Random random(3);
  const Graph sparse = disjoint_union(random_graph(3000, 0.002, 3), random_graph(80, 0.5, 4));
  for (const Graph& graph : {Graph(), edgeless(3), complete(5), with_real_weights(paley(29), 22, 1),
                             with_integer_weights(sparse, 5, 3)}) {
    const Dual dual = random_dual(graph, random);
    const auto rounded = round_with_vfa(graph, dual, {}, {});
    CHECK(is_maximal_stable(graph, rounded.set));
    const auto parallel = round_with_vfa(graph, dual, {}, Budget().with_threads(2));
    CHECK(parallel.set == rounded.set);
    CHECK(parallel.work == rounded.work);
    CHECK(is_maximal_stable(graph, round_with_vfa(graph, dual, {}, Budget().within(0)).set));
    CHECK(is_maximal_stable(graph, round_with_vfa(graph, dual, {}, Budget().with_memory(0)).set));
  }
}

}  // namespace thetaset
