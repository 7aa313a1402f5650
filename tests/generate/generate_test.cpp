#include "thetaset/generate.hpp"

#include <algorithm>
#include <bit>
#include <catch2/catch.hpp>
#include <cmath>
#include <numeric>
#include <set>

#include "graph/subgraph.hpp"
#include "helpers/graphs.hpp"
#include "helpers/host_float_mode.hpp"
#include "helpers/oracles.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

bool is_clique(const Graph& graph, const std::vector<Vertex>& vertices) {
  return std::ranges::all_of(vertices, [&](Vertex u) {
    return std::ranges::all_of(vertices, [&](Vertex v) { return u == v || graph.adjacent(u, v); });
  });
}

std::vector<Vertex> neighbors_among(const Graph& graph, Vertex v, const std::set<Vertex>& among) {
  std::vector<Vertex> neighbors;
  for (const Vertex u : graph.neighbors(v)) {
    if (among.contains(u)) neighbors.push_back(u);
  }
  return neighbors;
}

// A graph is chordal exactly if removing simplicial vertices empties it.
bool is_chordal(const Graph& graph) {
  std::set<Vertex> left;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) left.insert(v);
  while (!left.empty()) {
    const auto simplicial = std::ranges::find_if(
        left, [&](Vertex v) { return is_clique(graph, neighbors_among(graph, v, left)); });
    if (simplicial == left.end()) return false;
    left.erase(simplicial);
  }
  return true;
}

// Tries every centre.
bool is_unipolar(const Graph& graph) {
  for (unsigned mask = 0; mask < 1U << graph.vertex_count(); ++mask) {
    std::vector<Vertex> centre;
    for (Vertex v = 0; v < graph.vertex_count(); ++v) {
      if ((mask >> v & 1) != 0) centre.push_back(v);
    }
    if (!is_clique(graph, centre)) continue;
    std::set<Vertex> rest;
    for (Vertex v = 0; v < graph.vertex_count(); ++v) {
      if ((mask >> v & 1) == 0) rest.insert(v);
    }
    const auto in_cluster = [&](Vertex v) {
      return is_clique(graph, neighbors_among(graph, v, rest));
    };
    if (std::ranges::all_of(rest, in_cluster)) return true;
  }
  return false;
}

std::multiset<Vertex> degrees(const Graph& graph) {
  std::multiset<Vertex> all;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) all.insert(graph.degree(v));
  return all;
}

TEST_CASE("the chordal families are chordal, and their complements co-chordal") {
  REQUIRE_FALSE(is_chordal(testing::cycle(4)));
  const std::string family = GENERATE("chordal", "chordal-connecting", "chordal-pruned");
  for (std::uint64_t seed = 1; seed <= 24; ++seed) {
    std::vector<double> parameters{static_cast<double>(seed)};
    if (seed % 2 == 0) parameters.push_back(5);
    const Graph graph = generate(family, parameters, {.seed = seed});
    CHECK(graph.vertex_count() == seed);
    CHECK(is_chordal(graph));
    CHECK(generate("co-" + family, parameters, {.seed = seed}) == graph.complement());
  }
  const Graph graph = generate(family, {40, 4});
  CHECK(graph.edge_count() > 20);
  CHECK(graph.edge_count() < 760);
}

TEST_CASE("generalised split graphs are unipolar or co-unipolar") {
  REQUIRE_FALSE(is_unipolar(testing::cycle(5)));
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    const std::vector<double> n{static_cast<double>(seed)};
    CHECK(is_unipolar(generate("unipolar", n, {.seed = seed})));
    CHECK(is_unipolar(generate("co-unipolar", n, {.seed = seed}).complement()));
    const Graph either = generate("generalised-split", n, {.seed = seed});
    CHECK((is_unipolar(either) || is_unipolar(either.complement())));
  }
  // The centre takes about half of the vertices, so about half of the pairs are edges.
  CHECK(generate("unipolar", {200}).edge_count() == Approx(19900 / 2).epsilon(0.1));
}

TEST_CASE("the algebraic families match their definitions") {
  CHECK(generate("cycle", {7}) == testing::cycle(7));
  CHECK(generate("torus", {4, 5}) == testing::torus(4, 5));
  CHECK(generate("paley", {29}) == testing::paley(29));
  const Graph kneser = generate("kneser", {7, 3});
  CHECK(degrees(kneser) == degrees(testing::kneser(7, 3)));
  CHECK(testing::brute_force_alpha(generate("kneser", {7, 2})) == 6);
  CHECK(generate("kneser", {70, 1}) == testing::complete(70));
  CHECK(generate("hypercube", {0}).vertex_count() == 1);
  CHECK(generate("hypercube", {6}).edge_count() == 6 * 32);
  const Graph hamming = generate("hamming", {5, 3});
  for (unsigned u = 0; u < 32; ++u) {
    for (unsigned v = 0; v < u; ++v) CHECK(hamming.adjacent(u, v) == (std::popcount(u ^ v) < 3));
  }
  // Latin squares are the ternary codes of length 3 and distance 2.
  CHECK(testing::brute_force_alpha(generate("hamming", {3, 2, 3})) == 9);
}

TEST_CASE("the code graphs have Sloane's edges, and the known best codes") {
  CHECK(generate("deletion-code", {7}).edge_count() == 1471);
  CHECK(generate("deletion-code", {11}).edge_count() == 58367);
  CHECK(generate("z-channel-code", {7}).edge_count() == 1120);
  CHECK(testing::brute_force_alpha(generate("deletion-code", {5})) == 6);
  CHECK(testing::brute_force_alpha(generate("z-channel-code", {5})) == 6);
}

TEST_CASE("an frb graph hides a stable set that meets each of its cliques") {
  const Graph graph = generate("frb", {8, 5}, {.seed = GENERATE(1U, 2U, 3U)});
  CHECK(is_clique(graph, {35, 36, 37, 38, 39}));
  CHECK(graph.edge_count() > 8 * 10 + 100);
  CHECK(testing::brute_force_alpha(graph) == 8);
}

TEST_CASE("the random families have the edges that were asked for") {
  for (const double edges : {0, 1, 95, 96, 189, 190}) {
    CHECK(generate("random", {20, edges}).edge_count() == edges);
  }
  CHECK(generate("gnp", {30, 0}).edge_count() == 0);
  CHECK(generate("gnp", {30, 1}) == testing::complete(30));
  CHECK(generate("gnp", {400, 0.1}).edge_count() == Approx(7980).epsilon(0.05));
  CHECK(generate("geometric", {20000, 10}).edge_count() == Approx(100000).epsilon(0.03));
  CHECK(generate("geometric", {30, 0}).edge_count() == 0);
  CHECK(generate("geometric", {30, 1000}) == testing::complete(30));
  CHECK(generate("triangulated-grid", {5, 7}).edge_count() == 5 * 6 + 4 * 7 + 4 * 6);
}

TEST_CASE("a full board is the king's graph") {
  for (const auto& [rows, columns] : {std::pair{1, 1}, {1, 6}, {6, 1}, {2, 2}, {5, 4}, {3, 7}}) {
    const Graph board = generate("kings", {1.0 * rows, 1.0 * columns, 1});
    REQUIRE(board.vertex_count() == rows * columns);
    for (Vertex u = 0; u < rows * columns; ++u) {
      for (Vertex v = 0; v < u; ++v) {
        CHECK(board.adjacent(u, v) ==
              (u / columns - v / columns <= 1 && std::abs(u % columns - v % columns) <= 1));
      }
    }
    const int kings = ((rows + 1) / 2) * ((columns + 1) / 2);
    CHECK(testing::brute_force_alpha(board) == kings);
  }
}

TEST_CASE("a board with holes is an induced subgraph of the full one") {
  const Graph full = generate("kings", {3, 4, 1});
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    const Graph board = generate("kings", {3, 4, 0.75}, {.seed = seed});
    REQUIRE(board.vertex_count() == 9);
    std::vector<bool> is_kept(12, true);
    std::fill_n(is_kept.begin(), 3, false);
    bool is_found = false;
    do {
      std::vector<Vertex> kept;
      for (Vertex v = 0; v < 12; ++v) {
        if (is_kept[v]) kept.push_back(v);
      }
      is_found = induced_subgraph(full, kept).graph == board;
    } while (!is_found && std::next_permutation(is_kept.begin(), is_kept.end()));
    CHECK(is_found);
  }
  // Both ends of one of the 39,402 moves are kept with the probability 0.8².
  const Graph large = generate("kings", {100});
  CHECK(large.vertex_count() == 8000);
  CHECK(large.edge_count() == Approx(0.64 * 39402).epsilon(0.01));
  CHECK(large != generate("kings", {100}, {.seed = 2}));
  CHECK(generate("kings", {5, 5, 0}).vertex_count() == 0);
}

TEST_CASE("each cube of a mesh is a cone over squares with one diagonal") {
  const Graph mesh = generate("mesh-3d", {3, 4, 5}, {.seed = GENERATE(1U, 2U, 3U)});
  // By Euler's formula, V − E + F − T = 1. The 24 cubes hold 144 tetrahedra, and each of their
  // triangles is shared by two, but for the 104 on the surface.
  REQUIRE(mesh.vertex_count() == 60);
  CHECK(60 - mesh.edge_count() + (4 * 144 + 104) / 2 - 144 == 1);
  for (Vertex v = 0; v < 48; ++v) {
    if (v % 3 == 2 || v / 3 % 4 == 3) continue;
    const std::set<Vertex> cube{v, v + 1, v + 3, v + 4, v + 12, v + 13, v + 15, v + 16};
    std::multiset<std::size_t> inner_degrees;
    for (const Vertex u : cube) inner_degrees.insert(neighbors_among(mesh, u, cube).size());
    CHECK(inner_degrees.contains(7));
    CHECK(std::reduce(inner_degrees.begin(), inner_degrees.end()) == 2 * (12 + 6 + 1));
    for (const auto& [a, b] : {std::pair{1, 3}, {1, 12}, {3, 12}}) {
      CHECK(mesh.adjacent(v, v + a + b) != mesh.adjacent(v + a, v + b));
    }
  }
  CHECK(*degrees(mesh).rbegin() > 14);
}

TEST_CASE("a mesh is random, and a flat one is a plane triangulation or a path") {
  CHECK(generate("mesh-3d", {4}) == generate("mesh-3d", {4, 4, 4}));
  CHECK(generate("mesh-3d", {4}) != generate("mesh-3d", {4}, {.seed = 2}));
  // 3n − 3 − h edges, with h points on the rim.
  CHECK(generate("mesh-3d", {5, 1, 7}).edge_count() == 3 * 35 - 3 - 20);
  CHECK(generate("mesh-3d", {1, 6, 1}) == generate("kings", {1, 6, 1}));
}

TEST_CASE("a seed fixes the graph, and weights and shuffling keep its shape") {
  const Graph plain = generate("random", {60, 200}, {.seed = 3});
  CHECK(plain == generate("random", {60, 200}, {.seed = 3}));
  CHECK(plain != generate("random", {60, 200}, {.seed = 4}));

  const Graph weighted = generate("random", {60, 200}, {.seed = 3, .max_weight = 3});
  CHECK(weighted.edges() == plain.edges());
  CHECK(std::set(weighted.weights().begin(), weighted.weights().end()) == std::set{1.0, 2.0, 3.0});

  const Graph shuffled = generate("random", {60, 200}, {.seed = 3, .shuffle = true});
  CHECK(shuffled != plain);
  CHECK(degrees(shuffled) == degrees(plain));
}

TEST_CASE("bad parameters are named") {
  using Catch::Contains;
  CHECK_THROWS_WITH(generate("cube", {3}), Contains("'cube'") && Contains("hypercube"));
  CHECK_THROWS_WITH(generate("torus", {}), Contains("ROWS [COLUMNS]"));
  CHECK_THROWS_WITH(generate("cycle", {4.5}), Contains("N is 4.5"));
  CHECK_THROWS_AS(generate("cycle", {3, 3}), InputError);
  CHECK_THROWS_AS(generate("gnp", {5, std::nan("")}), InputError);
  CHECK_THROWS_WITH(generate("kings", {5, 5, 80}), Contains("FILLING is 80"));
  CHECK_THROWS_AS(generate("paley", {21}), InputError);
  CHECK_THROWS_AS(generate("kneser", {5, 3}), InputError);
  CHECK_THROWS_AS(generate("random", {4, 7}), InputError);
  CHECK_THROWS_AS(generate("cycle", {5}, {.max_weight = 0}), InputError);
}

TEST_CASE("impossible sizes are refused") {
  CHECK_THROWS_AS(generate("hypercube", {2e9}), ResourceError);
  CHECK_THROWS_AS(generate("hamming", {28, 14}), ResourceError);
  CHECK_THROWS_AS(generate("kneser", {2e9, 1e9}), ResourceError);
  CHECK_THROWS_AS(generate("torus", {1e5}), ResourceError);
  CHECK_THROWS_AS(generate("kings", {1e5, 1e5, 0}), ResourceError);
  CHECK_THROWS_AS(generate("mesh-3d", {2e9}), ResourceError);
  CHECK_THROWS_AS(generate("random", {1e9, 1e15}), ResourceError);
  for (const GraphFamily& family : graph_families()) {
    if (family.name.find("chordal") == std::string::npos &&
        family.name.find("unipolar") == std::string::npos) {
      continue;
    }
    CHECK_THROWS_AS(generate(family.name, {2e9}), ResourceError);
  }
}

TEST_CASE("a host's flush-to-zero does not let a negative parameter pass for 0") {
  const auto build = [] { return generate("geometric", {10, -1e-310}); };
  CHECK_THROWS_AS(testing::in_host_float_mode(build), InputError);
}

}  // namespace
}  // namespace thetaset
