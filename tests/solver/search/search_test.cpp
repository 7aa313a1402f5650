#include "solver/search/search.hpp"

#include <algorithm>
#include <catch2/catch.hpp>

#include "arithmetic/directed.hpp"
#include "arithmetic/random.hpp"
#include "graph/stable_set.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "solver/cover/greedy_cover.hpp"
#include "solver/search/branch_and_bound.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

using namespace testing;

std::vector<Units> units_of(const Graph& graph) { return WeightUnit(graph).units_up(graph); }

Graph with_varied_weights(const Graph& graph, std::uint64_t seed) {
  if (seed % 3 == 0) return graph;
  return seed % 3 == 1 ? with_integer_weights(graph, 9, seed) : with_real_weights(graph, 2, seed);
}

Graph small_graph(std::uint64_t seed) {
  return with_varied_weights(random_graph(1 + seed % 22, 0.1 + 0.1 * (seed % 8), seed), seed);
}

// A stable set and a tree that proves its weight.
SearchResult proved_search(const Graph& graph) {
  const auto weights = units_of(graph);
  SearchResult result = search(graph, weights, {}, kInfinity, true);
  REQUIRE(result.complete);
  REQUIRE(is_stable(graph, result.set));
  REQUIRE(bool{sum_over(weights, result.set) == result.weight});
  REQUIRE(bool{check_tree(graph, weights, result.tree.value_or(SearchTree{})) == result.weight});
  return result;
}

TEST_CASE("the search agrees with brute force, and its tree proves it") {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    const Graph graph = small_graph(seed);
    CHECK(weight_of(graph, proved_search(graph).set) ==
          Approx(brute_force_alpha(graph)).epsilon(1e-13));
  }
  CHECK(proved_search(disjoint_union(cycle(5), cycle(7))).set.size() == 5);
  CHECK(proved_search(kneser(9, 3)).set.size() == 28);
  CHECK(proved_search(paley(101)).set.size() == 5);
  CHECK(proved_search(edgeless(0)).set.empty());
}

TEST_CASE("sparse graphs are reduced and split without losing the optimum") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Graph graph;
    double alpha = 0;
    for (std::uint64_t part = 4 * seed; part < 4 * seed + 4; ++part) {
      const Graph piece = with_varied_weights(random_graph(18, 0.25, part), seed);
      graph = disjoint_union(graph, piece);
      alpha += brute_force_alpha(piece);
    }
    CHECK(weight_of(graph, proved_search(graph).set) == Approx(alpha).epsilon(1e-13));
    proved_search(with_varied_weights(random_graph(70, 0.03 + 0.002 * seed, seed), seed));
  }
  const SearchResult mesh = proved_search(torus(9, 9));
  CHECK(mesh.set.size() == 36);
  CHECK(mesh.work < 0.1);
}

TEST_CASE("loosely joined parts are searched one by one") {
  Graph parts = edgeless(1);
  for (int i = 0; i < 30; ++i) parts = disjoint_union(parts, kneser(5, 2));
  auto edges = parts.edges();
  for (Vertex v = 1; v < parts.vertex_count(); v += 10) edges.push_back({0, v});
  const Graph graph(parts.vertex_count(), edges);
  REQUIRE(search(graph, units_of(graph), {}, 0.1).complete);
  CHECK(proved_search(graph).set.size() == 121);
}

TEST_CASE("pauses, estimates and keeping the tree change neither the set nor the tree") {
  const Graph graph = GENERATE(random_graph(90, 0.3, 1), random_graph(100, 0.06, 2));
  const auto weights = units_of(graph);
  const SearchResult whole = proved_search(graph);
  const SearchResult treeless = search(graph, weights, {}, kInfinity);
  CHECK(treeless.set == whole.set);
  CHECK(treeless.work == whole.work);
  CHECK(!treeless.tree);

  Search paused(graph, weights, true);
  int pauses = 0;
  for (; !paused.run(whole.work / 20); ++pauses) {
    CHECK(!paused.take_tree());
    paused.estimate_work_left();
  }
  CHECK(pauses > 5);
  CHECK(paused.best_set() == whole.set);
  const SearchTree tree = paused.take_tree().value_or(SearchTree{});
  CHECK(tree.moves == whole.tree.value_or(SearchTree{}).moves);
  CHECK(tree.records == whole.tree.value_or(SearchTree{}).records);
}

TEST_CASE("a set offered in a pause saves work, and the tree still holds") {
  const Graph graph = with_integer_weights(random_graph(100, 0.2, 3), 50, 3);
  const auto weights = units_of(graph);
  const SearchResult whole = proved_search(graph);
  Search helped(graph, weights, true);
  REQUIRE(!helped.run(whole.work / 100));
  helped.offer(whole.set);
  REQUIRE(helped.run(kInfinity));
  CHECK(helped.work() < whole.work);
  CHECK(
      bool{check_tree(graph, weights, helped.take_tree().value_or(SearchTree{})) == whole.weight});
}

TEST_CASE("the estimate tells a short search from a hopeless one") {
  const Graph graph = GENERATE(random_graph(150, 0.4, 1), random_graph(110, 0.06, 1));
  const auto optimum = search(graph, units_of(graph), {}, kInfinity).set;
  const double work = search(graph, units_of(graph), optimum, kInfinity).work;
  Search short_search(graph, units_of(graph));
  short_search.offer(optimum);
  const double estimate = short_search.estimate_work_left();
  CHECK(estimate > work / 5);
  CHECK(estimate < work * 5);

  const Graph large = random_graph(1000, 0.1, 1);
  Search hopeless(large, units_of(large));
  hopeless.run(0.01);
  CHECK(hopeless.estimate_work_left() > 1e4);
}

TEST_CASE("sampling finds a planted set whose vertices have ordinary degrees") {
  constexpr Vertex kPlanted = 28;
  auto edges = random_graph(300, 0.25, 1).edges();
  Random random(1);
  for (Edge& edge : edges) {
    if (edge.v < kPlanted) edge.v = kPlanted + random.below(300 - kPlanted);
  }
  const Graph graph(300, edges);
  Search searcher(graph, units_of(graph));
  searcher.sample(0.1, 1);
  CHECK(is_stable(graph, searcher.best_set()));
  CHECK(searcher.best_set().size() >= kPlanted);
  CHECK(searcher.work() == Approx(0.1).epsilon(0.05));
}

TEST_CASE("a tree that outgrows the memory is given up, and the search goes on") {
  const Graph graph = random_graph(80, 0.3, 1);
  const SearchResult result =
      search(graph, units_of(graph), {}, kInfinity, true, Budget().with_memory(256));
  CHECK(result.set == proved_search(graph).set);
  CHECK(result.complete);
  CHECK(!result.tree);
}

TEST_CASE("a graph too large for the search is refused") {
  const Graph graph = path(kMostSearchVertices + 1);
  CHECK_THROWS_AS(Search(graph, units_of(graph)), ResourceError);
}

TEST_CASE("no changed tree proves less than alpha") {
  int accepted = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Graph graph = with_varied_weights(random_graph(25 + seed % 2 * 20, 0.15, seed), seed);
    const SearchResult result = proved_search(graph);
    Random random(seed);
    for (int trial = 0; trial < 100; ++trial) {
      SearchTree tree = result.tree.value_or(SearchTree{});
      const auto place = tree.moves.begin() + random.below(tree.moves.size());
      if (trial % 3 == 0) *place = random.below(kMoveKinds * graph.vertex_count());
      if (trial % 3 == 1) tree.moves.erase(place, std::min(place + 2, tree.moves.end()));
      if (trial % 3 == 2) std::swap(tree.order[0], tree.order[random.below(tree.order.size())]);
      const auto bound = check_tree(graph, units_of(graph), tree);
      accepted += bound ? 1 : 0;
      REQUIRE(bool{bound.value_or(result.weight) >= result.weight});
    }
  }
  CHECK(accepted > 100);
}

TEST_CASE("all optimal sets are listed, each once") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Graph graph = with_integer_weights(small_graph(seed), 1 + seed % 3, seed);
    std::vector<std::vector<Vertex>> sets;
    const SearchGraph ordered(graph, units_of(graph));
    BranchAndBound engine(ordered);
    engine.report_all(
        proved_search(graph).weight / ordered.weight_step,
        [&](std::span<const Vertex> set) { sets.push_back(ordered.vertices_at(set)); });
    while (!engine.complete()) engine.step();
    std::ranges::sort(sets);
    CHECK(sets == brute_force_optimal_sets(graph));
  }
}

TEST_CASE("the greedy cover is valid, and tight on easy graphs") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Graph graph = small_graph(seed);
    const CliqueCover cover = greedy_cover(graph, units_of(graph));
    REQUIRE(bool{check_cover(graph, units_of(graph), cover) == cover.total()});
    CHECK(bool{cover.total() >= proved_search(graph).weight});
  }
  const auto total = [](const Graph& graph) {
    const CliqueCover cover = greedy_cover(graph, units_of(graph));
    return static_cast<int>(check_cover(graph, units_of(graph), cover).value_or(-1));
  };
  CHECK(total(cycle(9)) == 5);
  CHECK(total(path(3).with_weights({2, 5, 3})) == 5);
  CHECK(total(with_integer_weights(complete(400), 99, 1)) == 99);
}

TEST_CASE("a cover that misses weight or uses a non-clique is refused") {
  const Graph graph = path(3);
  const auto is_accepted = [&](const std::vector<std::vector<Vertex>>& cliques,
                               const std::vector<Units>& amounts) {
    CliqueCover cover{{}, amounts};
    for (const auto& clique : cliques) cover.cliques.push_back(clique);
    return check_cover(graph, units_of(graph), cover).has_value();
  };
  CHECK(is_accepted({{0, 1}, {2}}, {1, 1}));
  CHECK(!is_accepted({{0, 1}}, {1}));
  CHECK(!is_accepted({{0, 1, 2}}, {1}));
  CHECK(!is_accepted({{0, 1}, {2, 3}}, {1, 1}));
  CHECK(!is_accepted({{0, 1}, {2, 2}}, {1, 1}));
  CHECK(!is_accepted({{0, 1}, {2}, {}}, {1, 1, -1}));
  CHECK(!is_accepted({{0, 1}, {2}}, {1}));
}

}  // namespace
}  // namespace thetaset
