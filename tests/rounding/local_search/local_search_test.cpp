#include "rounding/local_search/local_search.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <numeric>

#include "arithmetic/directed.hpp"
#include "arithmetic/random.hpp"
#include "graph/stable_set.hpp"
#include "graph/subgraph.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "rounding/local_search/moving_set.hpp"
#include "rounding/local_search/penalty_search.hpp"
#include "rounding/local_search/recombine.hpp"

namespace thetaset {
namespace {

using namespace testing;
using Vertices = std::vector<Vertex>;

Vertices random_maximal_set(const Graph& graph, std::uint64_t seed) {
  Vertices order(graph.vertex_count());
  std::iota(order.begin(), order.end(), 0);
  Random(seed).shuffle(order);
  return extend_greedily(graph, {}, order);
}

Vertices search(const Graph& graph, double work, double target, std::uint64_t seed = 1) {
  LocalSearch searcher(graph, seed);
  searcher.run(work, target, {});
  REQUIRE(is_maximal_stable(graph, searcher.best()));
  return searcher.best();
}

// A random graph in which the first `hidden` vertices are stable, and have more neighbours than the
// others, so that greedy choices avoid them.
Graph with_hidden_set(Vertex order, Vertex hidden) {
  Random random(5);
  std::vector<Edge> edges;
  for (Vertex v = hidden; v < order; ++v) {
    for (Vertex u = 0; u < v; ++u) {
      if (random.uniform() < (u < hidden ? 0.58 : 0.5)) edges.push_back({u, v});
    }
  }
  return {order, edges};
}

}  // namespace

TEST_CASE("recombination is at least as heavy as the best set within the union") {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Graph graph = with_integer_weights(random_graph(36, 0.12, seed), 1 + seed % 20, seed);
    const auto older = random_maximal_set(graph, seed);
    const auto newer = random_maximal_set(graph, seed + 1000);
    Vertices both;
    std::ranges::set_union(older, newer, std::back_inserter(both));
    const auto weights = WeightUnit(graph).units_up(graph);

    const auto merged = recombine(graph, weights, older, newer, {}).set;
    CHECK(is_maximal_stable(graph, merged));
    Vertices within;
    std::ranges::set_intersection(merged, both, std::back_inserter(within));
    CHECK(weight_of(graph, within) == brute_force_alpha(induced_subgraph(graph, both).graph));

    const auto hurried = recombine(graph, weights, older, newer, Budget().within(0)).set;
    CHECK(is_maximal_stable(graph, hurried));
    CHECK(weight_of(graph, hurried) >= std::max(weight_of(graph, older), weight_of(graph, newer)));
  }
}

TEST_CASE("recombination prefers the newer set in a tie") {
  const Graph graph = cycle(4);
  const std::vector<Units> weights(4, 1);
  CHECK(recombine(graph, weights, Vertices{0, 2}, Vertices{1, 3}, {}).set == Vertices{1, 3});
  CHECK(recombine(graph, weights, Vertices{1, 3}, Vertices{0, 2}, {}).set == Vertices{0, 2});
}

TEST_CASE("a moving set keeps its losses and its peak exact") {
  const Graph graph = with_real_weights(random_graph(70, 0.1, 1), 3, 1);
  MovingSet set(graph);
  Random random(1);
  const auto weigh = [&](const Vertices& vertices) {
    std::int64_t total = 0;
    for (const Vertex v : vertices) total += set.weight(v);
    return total;
  };
  std::int64_t record = 0;
  for (int move = 0; move < 500; ++move) {
    const Vertex entering = random.below(70);
    if (!set.contains(entering)) set.insert_and_refill(entering);
    record = std::max(record, weigh(set.members()));
    if (move % 37 == 0) CHECK(weigh(set.peak()) >= record);
  }
  CHECK(is_stable(graph, set.peak()));
  CHECK(is_stable(graph, set.members()));
  for (Vertex v = 0; v < 70; ++v) {
    std::int64_t loss = -set.weight(v);
    for (const Vertex u : graph.neighbors(v)) loss += set.contains(u) ? set.weight(u) : 0;
    if (!set.contains(v)) CHECK(set.losses()[v] == loss);
  }
}

TEST_CASE("the search finds the optimum of small graphs") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Graph graph = random_graph(28, 0.1 + 0.01 * seed, seed);
    if (seed % 3 == 1) graph = with_integer_weights(graph, 200, seed);
    if (seed % 3 == 2) graph = with_real_weights(graph, 8, seed);
    const double target = brute_force_alpha(graph) * (1 - 1e-13);
    CHECK(weight_of(graph, search(graph, 0.1, target, seed)) >= target);
  }
}

TEST_CASE("the search copes with the smallest graphs and the most extreme weights") {
  CHECK(search(Graph(), 1e-3, kInfinity).empty());
  CHECK(search(edgeless(3), 1e-3, kInfinity).size() == 3);
  CHECK(search(complete(2), 1e-3, kInfinity).size() == 1);
  CHECK(search(path(3).with_weights({2e299, 3e299, 2e299}), 1e-3, kInfinity) == Vertices{0, 2});
  CHECK(search(path(3).with_weights({1e-320, 3e-320, 1e-320}), 1e-3, kInfinity) == Vertices{1});
}

TEST_CASE("light vertices are optimised beside others that are 1e22 times as heavy") {
  const Graph light = with_integer_weights(random_graph(30, 0.2, 7), 50, 7);
  const Graph graph = disjoint_union(light, cycle(9).with_weights(std::vector(9, 1e22)));
  auto set = search(graph, 0.02, kInfinity);
  CHECK(std::erase_if(set, [](Vertex v) { return v >= 30; }) == 4);
  CHECK(weight_of(light, set) == brute_force_alpha(light));
}

TEST_CASE("annealing orders an odd torus, where greedy sets fall short") {
  // α(C_m □ C_n) = n (m − 1) / 2 for odd m ≥ n, with n odd.
  const Graph graph = torus(21, 21);
  CHECK(search(graph, 1, 210).size() == 210);
}

TEST_CASE("the penalty search finds a set that is hidden among vertices of high degree") {
  const Graph graph = with_hidden_set(200, 14);
  REQUIRE(PenaltySearch::suits(graph));
  PenaltySearch penalty_search(graph, 1);
  while (penalty_search.best().size() < 14 && penalty_search.work() < 1) penalty_search.climb();
  CHECK(penalty_search.best().size() >= 14);
  CHECK(is_stable(graph, penalty_search.best()));
}

TEST_CASE("offers and slices never lose weight, and repeat exactly") {
  const Graph graph = with_integer_weights(random_graph(600, 0.01, 2), 200, 2);
  const auto good = search(graph, 0.02, kInfinity, 9);
  const auto run = [&] {
    LocalSearch searcher(graph, 4);
    for (int slice = 0; slice < 8; ++slice) {
      const double before = searcher.best_weight();
      searcher.offer(slice == 5 ? good : random_maximal_set(graph, slice));
      searcher.run(1e-3, kInfinity, {});
      CHECK(searcher.best_weight() >= before);
      CHECK(searcher.best_weight() == weight_of(graph, searcher.best()));
    }
    CHECK(searcher.best_weight() >= weight_of(graph, good));
    return std::pair(searcher.best(), searcher.work());
  };
  CHECK(run() == run());
}

TEST_CASE("a run ends with its work, its target or its budget") {
  LocalSearch searcher(random_graph(300, 0.03, 1), 1);
  const double start = searcher.work();
  searcher.run(1, searcher.best_weight(), {});
  searcher.run(1, kInfinity, Budget().within(0));
  CHECK(searcher.work() == start);
  searcher.run(0.01, kInfinity, {});
  CHECK(searcher.work() - start == Approx(0.0105).margin(0.0005));
}

}  // namespace thetaset
