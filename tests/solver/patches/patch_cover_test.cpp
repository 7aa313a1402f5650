#include "checker/patch_cover.hpp"

#include <catch2/catch.hpp>
#include <numeric>

#include "arithmetic/random.hpp"
#include "graph/subgraph.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "helpers/seeds.hpp"

namespace thetaset::testing {
namespace {

std::vector<Vertex> first_vertices(Vertex count) {
  std::vector<Vertex> vertices(count);
  std::iota(vertices.begin(), vertices.end(), 0);
  return vertices;
}

std::vector<Units> whole_weights(const Graph& graph) {
  return {graph.weights().begin(), graph.weights().end()};
}

PatchCover one_patch(std::span<const Vertex> patch) {
  PatchCover cover{.shares = std::vector<std::int64_t>(patch.size())};
  cover.patches.push_back(patch);
  return cover;
}

// As a double, so that Catch2 can print it; −1 for a refusal.
double checked(const Graph& graph, const PatchCover& cover) {
  return static_cast<double>(check_patches(graph, whole_weights(graph), cover).value_or(-1));
}

TEST_CASE("one patch in any order gives alpha") {
  for (std::uint64_t seed = 0; seed < seed_count(300); ++seed) {
    CAPTURE(seed);
    const Graph graph = with_integer_weights(random_graph(1 + seed % 18, 0.1 * (seed % 9), seed),
                                             1 + seed % 30, seed);
    std::vector<Vertex> order = first_vertices(graph.vertex_count());
    Random(seed).shuffle(order);
    REQUIRE(checked(graph, one_patch(order)) == brute_force_alpha(graph));
  }
}

TEST_CASE("any patches with any shares give the sum of their optima, which is at least alpha") {
  for (std::uint64_t seed = 0; seed < seed_count(300); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Graph graph = with_integer_weights(random_graph(12, 0.3, seed), 9, seed);
    PatchCover cover{.exponent = random.below(7) - 4};
    const double quantum = std::ldexp(1.0, cover.exponent);
    std::vector<double> left(graph.weights().begin(), graph.weights().end());
    for (int count = random.below(5); count > 0; --count) {
      std::vector<Vertex> patch = first_vertices(12);
      random.shuffle(patch);
      patch.resize(random.below(10));
      cover.patches.push_back(patch);
      for (const Vertex v : patch) {
        left[v] -= quantum * static_cast<double>(cover.shares.emplace_back(random.below(20) - 5));
      }
    }
    double expected = 0;
    for (std::size_t p = 0, i = 0; p < cover.patches.size(); ++p) {
      const std::vector<Vertex> patch(cover.patches[p].begin(), cover.patches[p].end());
      std::vector<double> shares;
      shares.reserve(patch.size());
      for (const Vertex v : patch) {
        shares.push_back(quantum * static_cast<double>(cover.shares[i++]) +
                         std::exchange(left[v], 0));
      }
      expected += brute_force_alpha(induced_subgraph(graph, patch).graph.with_weights(shares));
    }
    expected += std::accumulate(left.begin(), left.end(), 0.0);
    REQUIRE(checked(graph, cover) == std::floor(expected));
    REQUIRE(expected >= brute_force_alpha(graph));
  }
}

TEST_CASE("a patch may be of any length, if its edges are short") {
  const Graph strip = with_integer_weights(random_band(3000, 10, 0.4, 1), 100, 2);
  CHECK(checked(strip, one_patch(first_vertices(3000))) == banded_alpha(strip));
  // The edge that closes a cycle spans all of it.
  CHECK(checked(cycle(kPatchWindow), one_patch(first_vertices(kPatchWindow))) == 64);
  CHECK(checked(cycle(kPatchWindow - 1), one_patch(first_vertices(kPatchWindow - 1))) == 63);
  CHECK(checked(cycle(kPatchWindow + 1), one_patch(first_vertices(kPatchWindow + 1))) == -1);
  CHECK(checked(complete(kPatchWindow), one_patch(first_vertices(kPatchWindow))) == 1);
}

TEST_CASE("the edges at a hub are found too") {
  const Graph wheel = join(edgeless(1), cycle(500));
  CHECK(checked(wheel, one_patch(std::vector<Vertex>{1, 0, 2, 400})) == 2 + 497);
}

TEST_CASE("a malformed cover is refused") {
  const Graph graph = cycle(5);
  CHECK(checked(graph, one_patch(std::vector<Vertex>{0, 1, 0})) == -1);
  CHECK(checked(graph, one_patch(std::vector<Vertex>{0, 5})) == -1);
  CHECK(checked(graph, one_patch(std::vector<Vertex>{-1})) == -1);
  PatchCover cover = one_patch(first_vertices(5));
  cover.shares.pop_back();
  CHECK(checked(graph, cover) == -1);
}

TEST_CASE("numbers that could overflow are refused, and the largest that cannot are exact") {
  const Graph graph = cycle(5);
  PatchCover cover = one_patch(first_vertices(5));
  for (const int exponent : {INT32_MIN, -126, -123, 126, INT32_MAX}) {
    cover.exponent = exponent;
    CHECK(checked(graph, cover) == -1);
  }
  cover.exponent = -122;
  CHECK(checked(graph, cover) == 2);
  cover.shares = {INT64_MIN, INT64_MAX, INT64_MIN, 0, 0};
  cover.exponent = 60;
  CHECK(checked(graph, cover) == 2);
  cover.exponent = 61;
  CHECK(checked(graph, cover) == -1);
}

TEST_CASE("a patch whose diagram would explode is refused after a bounded number of nodes") {
  // In this order a matching has a node for each subset of 60 vertices.
  std::vector<Edge> edges;
  edges.reserve(60);
  for (Vertex v = 0; v < 60; ++v) edges.push_back({v, v + 60});
  CHECK(checked(Graph(120, edges), one_patch(first_vertices(120))) == -1);

  const Graph strip = triangulated_strip(8, 50, 1);
  DiagramBuilder builder(strip);
  const std::size_t nodes = builder.build(first_vertices(400)).value().nodes.size();
  CHECK(builder.build(first_vertices(400), nodes));
  CHECK(!builder.build(first_vertices(400), nodes - 1));
}

}  // namespace
}  // namespace thetaset::testing
