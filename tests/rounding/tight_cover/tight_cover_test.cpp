#include <algorithm>
#include <catch2/catch.hpp>

#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "helpers/seeds.hpp"
#include "rounding/tight_cover/cover_formula.hpp"
#include "solver/cover/cover_improver.hpp"
#include "solver/cover/greedy_cover.hpp"
#include "thetaset/solve.hpp"
#include "thetaset/verify.hpp"

namespace thetaset {
namespace {

// Cliques of `size` vertices, and random edges between them that spare one vertex of each.
// So α is the number of cliques.
Graph hidden_transversal(Vertex cliques, Vertex size, int further_edges, std::uint64_t seed) {
  const Vertex n = cliques * size;
  std::vector<Edge> edges;
  for (Vertex v = 0; v < n; ++v) {
    for (Vertex u = v - v % size; u < v; ++u) edges.push_back({u, v});
  }
  Random random(seed);
  while (further_edges > 0) {
    const Edge edge{random.below(n), random.below(n)};
    if (edge.u % size == 0 && edge.v % size == 0) continue;
    edges.push_back(edge);
    --further_edges;
  }
  return testing::shuffled(Graph(n, edges), seed);
}

// The graph of a random formula of three literals a clause, each with a positive literal: an edge
// for each variable and a triangle for each clause, and α is the number of these.
Graph satisfiable_formula(Vertex variables, Vertex clauses, std::uint64_t seed) {
  std::vector<Edge> edges;
  edges.reserve(variables);
  for (Vertex x = 0; x < variables; ++x) edges.push_back({2 * x, 2 * x + 1});
  Random random(seed);
  for (Vertex first = 2 * variables; first < 2 * variables + 3 * clauses; first += 3) {
    // With one or two positive literals, the formula does not give its solution away.
    const int signs = 1 + random.below(6);
    for (int k = 0; k < 3; ++k) {
      edges.push_back({first + k, first + (k + 1) % 3});
      edges.push_back({first + k, 2 * random.below(variables) + ((signs >> k) & 1)});
    }
  }
  return testing::shuffled(Graph(2 * variables + 3 * clauses, edges), seed);
}

std::optional<std::vector<Vertex>> decide(CoverFormula& formula) {
  std::optional<std::vector<Vertex>> set;
  while (!set && !formula.is_refuted()) set = formula.search({});
  return set;
}

TEST_CASE("each pass gives a cover that is no higher, and the formula answers like brute force") {
  for (std::uint64_t seed = 1; seed <= testing::seed_count(400); ++seed) {
    INFO("seed " << seed);
    const Graph graph = testing::with_integer_weights(
        testing::random_graph(4 + seed % 11, 0.15 * (1 + seed % 5), seed), 1 + seed % 4, seed);
    const WeightUnit unit(graph);
    const std::vector<Units> weights = unit.units_up(graph);
    CoverImprover improver(graph, weights, greedy_cover(graph, weights), seed);
    for (int pass = 0; pass < 3; ++pass) {
      const Units before = improver.total();
      improver.repack();
      REQUIRE((check_cover(graph, weights, improver.cover()) == improver.total()));
      REQUIRE((improver.total() <= before));
    }

    const int slack = static_cast<int>(seed % 3);
    const Units target = improver.total() - slack * granularity(weights);
    CoverFormula formula(graph, weights, improver.cover(), slack, seed);
    const auto set = decide(formula);
    REQUIRE(set.has_value() == (unit.units_down(testing::brute_force_alpha(graph)) >= target));
    if (!set) continue;
    REQUIRE(testing::is_stable(graph, *set));
    REQUIRE((sum_over(weights, *set) >= target));
  }
}

TEST_CASE("the passes find hidden cliques that the greedy cover misses, and the formula the set") {
  const Graph graph = hidden_transversal(15, 10, 2500, 1);
  const std::vector<Units> weights(graph.vertex_count(), 1);
  CoverImprover improver(graph, weights, greedy_cover(graph, weights), 1);
  REQUIRE((improver.total() > 15));
  for (int pass = 0; pass < 50; ++pass) improver.repack();
  REQUIRE((improver.total() == 15));
  CoverFormula formula(graph, weights, improver.cover(), 0, 1);
  CHECK(decide(formula).value().size() == 15);
}

TEST_CASE("solve proves the graph of a satisfiable formula, and the same way twice", "[heavy]") {
  const Graph graph = satisfiable_formula(200, 900, 1);
  SolveOptions options;
  options.threads = 1;
  options.certify = true;
  const SolveResult result = solve(graph, options);
  CHECK(result.weight == 1100);
  CHECK(verify(graph, result.certificate.value()).optimal);
  const auto last = std::ranges::find(result.stages, 1100, &Stage::weight);
  CHECK(last->name == "tight-cover");
  CHECK(solve(graph, options).set == result.set);
}

}  // namespace
}  // namespace thetaset
