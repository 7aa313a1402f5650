#include <algorithm>
#include <catch2/catch.hpp>
#include <string>
#include <vector>

#include "thetaset/errors.hpp"
#include "thetaset/generate.hpp"

namespace thetaset {
namespace {

using Adjacency = std::vector<std::vector<Vertex>>;

Adjacency adjacency_of(const Graph& graph) {
  Adjacency rows;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    rows.emplace_back(graph.neighbors(v).begin(), graph.neighbors(v).end());
  }
  return rows;
}

double mean_degree_of(const Graph& graph) {
  return 2.0 * static_cast<double>(graph.edge_count()) / graph.vertex_count();
}

double count_with_degree_from(const Graph& graph, int least) {
  double count = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) count += graph.degree(v) >= least ? 1 : 0;
  return count;
}

// How often a vertex's first and last neighbours are adjacent.
double closed_wedge_share(const Graph& graph) {
  double closed = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    const auto around = graph.neighbors(v);
    if (around.size() >= 2 && graph.adjacent(around.front(), around.back())) ++closed;
  }
  return closed / count_with_degree_from(graph, 2);
}

TEST_CASE("networks have about the mean degree that is asked for") {
  CHECK(mean_degree_of(generate("power-law", {40000, 10})) == Approx(10).epsilon(0.03));
  CHECK(mean_degree_of(generate("hyperbolic", {40000, 10})) == Approx(10).epsilon(0.15));
  CHECK(mean_degree_of(generate("road", {40000, 2.5})) == Approx(2.5).epsilon(0.03));
}

TEST_CASE("the degrees of power-law and hyperbolic graphs have exponent 2.5") {
  const Graph graph = generate(GENERATE("power-law", "hyperbolic"), {50000, 10});
  const double fall = count_with_degree_from(graph, 30) / count_with_degree_from(graph, 120);
  CHECK(fall == Approx(8).epsilon(0.25));  // 4^1.5
}

TEST_CASE("hyperbolic graphs are clustered, and power-law graphs are not") {
  CHECK(closed_wedge_share(generate("hyperbolic", {20000, 10})) > 0.4);
  CHECK(closed_wedge_share(generate("power-law", {20000, 10})) < 0.1);
}

TEST_CASE("each late vertex of a Barabasi-Albert graph has M earlier neighbours") {
  const Graph graph = generate("barabasi-albert", {2000, 3});
  CHECK(graph.edge_count() == 6 + 3 * 1996);
  // So every vertex has a path to the first, and the graph is connected.
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    const auto earlier = std::ranges::count_if(graph.neighbors(v), [&](Vertex u) { return u < v; });
    REQUIRE(earlier == std::min(v, 3));
  }
}

TEST_CASE("the degrees of a Barabasi-Albert graph follow the limit law") {
  const Graph graph = generate("barabasi-albert", {50000, 3});
  const int degree = GENERATE(4, 10, 20);
  const double share = 3.0 * 4 / (degree * (degree + 1));  // M (M + 1) / (d (d + 1))
  CHECK(count_with_degree_from(graph, degree) == Approx(50000 * share).epsilon(0.1));
}

TEST_CASE("mesh and discs are the older families by their count of vertices") {
  CHECK(adjacency_of(generate("mesh", {1000})) ==
        adjacency_of(generate("triangulated-grid", {32})));
  CHECK(adjacency_of(generate("discs", {500})) == adjacency_of(generate("geometric", {500})));
  CHECK(adjacency_of(generate("discs", {500, 14})) ==
        adjacency_of(generate("geometric", {500, 14})));
}

TEST_CASE("a road network is a part of the mesh, and all of it from degree 6") {
  const Adjacency mesh = adjacency_of(generate("mesh", {900}));
  const Adjacency road = adjacency_of(generate("road", {900}));
  REQUIRE(road.size() == mesh.size());
  for (std::size_t v = 0; v < mesh.size(); ++v) REQUIRE(std::ranges::includes(mesh[v], road[v]));
  CHECK(adjacency_of(generate("road", {900, 6})) == mesh);
}

TEST_CASE("a network depends on its seed alone") {
  const std::string family = GENERATE("power-law", "hyperbolic", "road", "barabasi-albert");
  const auto build = [&](int seed) {
    GenerateOptions options;
    options.seed = seed;
    return adjacency_of(thetaset::generate(family, {400}, options));
  };
  CHECK(build(1) == build(1));
  CHECK(build(1) != build(2));
}

TEST_CASE("networks take degenerate sizes, and refuse impossible ones") {
  const std::string family = GENERATE("power-law", "hyperbolic", "road", "barabasi-albert");
  CAPTURE(family);
  CHECK(generate(family, {1}).vertex_count() == 1);
  CHECK(generate(family, {2}).edge_count() <= 1);
  CHECK(generate(family, {100, 0}).edge_count() == 0);
  const Graph crowded = generate(family, {25, 2e9});
  CHECK(crowded.vertex_count() == 25);
  CHECK(crowded.edge_count() >= 25);
  CHECK_THROWS_AS(generate(family, {0}), InputError);
  CHECK_THROWS_AS(generate(family, {10, -1}), InputError);
  CHECK_THROWS_AS(generate(family, {2e9, 1e6}), ResourceError);
}

}  // namespace
}  // namespace thetaset
