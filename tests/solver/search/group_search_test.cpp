#include "solver/search/group_search.hpp"

#include <catch2/catch.hpp>
#include <cstdlib>
#include <string>

#include "arithmetic/directed.hpp"
#include "checker/group_records.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "solver/search/search.hpp"

namespace thetaset {
namespace {

using namespace testing;

std::uint64_t group_seeds() {
  const char* const text = std::getenv("THETASET_SEEDS");
  return text != nullptr ? std::stoull(text) : 600;
}

// Unit, small, large and real weights; the last need more than 64 bits.
Graph weighted_by_seed(const Graph& graph, std::uint64_t seed) {
  if (seed % 4 == 0) return graph;
  if (seed % 4 == 3) return with_real_weights(graph, 5, seed);
  return with_integer_weights(graph, seed % 4 == 1 ? 3 : 200, seed);
}

struct GroupProof {
  // In rounds so short that even a tiny tree is divided.
  explicit GroupProof(const Graph& searched, int threads = 1, std::span<const Vertex> known = {})
      : graph(searched), weights(WeightUnit(graph).units_up(graph)) {
    const SearchGraph ordered(graph, weights);
    GroupSearch engine(ordered, true);
    std::vector<Vertex> positions;
    for (const Vertex v : known) positions.push_back(ordered.positions[v]);
    engine.offer(positions);
    while (!engine.complete()) engine.run_round(1 + engine.work() / 4, threads);
    set = ordered.vertices_at(engine.best_set());
    weight = sum_over(weights, set);
    tree = {.order = ordered.order, .records = engine.take_proof()};
  }

  std::optional<Units> check(const SearchTree& other, int threads = 1) const {
    return check_tree(graph, weights, other, Budget().with_threads(threads));
  }
  bool holds(int threads = 1) const {
    return is_stable(graph, set) && check(tree, threads) == weight;
  }

  Graph graph;
  std::vector<Units> weights;
  std::vector<Vertex> set;
  Units weight;
  SearchTree tree;
};

double weight_in(const Graph& graph, std::span<const Vertex> set) {
  double total = 0;
  for (const Vertex v : set) total += graph.weight(v);
  return total;
}

// The bound of a tree in the graph's own order, or −1.
int bound_of_records(const Graph& graph, const std::vector<std::uint8_t>& records) {
  return static_cast<int>(
      check_records(graph, WeightUnit(graph).units_up(graph), records, {}).value_or(-1));
}

TEST_CASE("groups of cliques agree with brute force, and no changed record proves less") {
  int accepted = 0;
  for (std::uint64_t seed = 0; seed < group_seeds(); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const double density = 0.1 + 0.7 * random.uniform();
    const Vertex count = 1 + random.below(density < 0.4 ? 24 : 48);
    const Graph graph = weighted_by_seed(random_graph(count, density, seed), seed);
    const GroupProof first(graph, seed % 7 == 0 ? 3 : 1);
    REQUIRE(weight_in(graph, first.set) == Approx(brute_force_alpha(graph)).epsilon(1e-13));
    REQUIRE(first.holds(seed % 11 == 0 ? 2 : 1));

    const GroupProof tight(graph, 1, first.set);
    REQUIRE(tight.holds());
    for (int trial = 0; trial < 6; ++trial) {
      SearchTree tree = tight.tree;
      std::uint8_t& byte = tree.records[random.below(tree.records.size())];
      if (trial % 3 == 0) --byte;
      if (trial % 3 == 1) byte = random.below(count + 1);
      if (trial % 3 == 2) std::swap(tree.order[0], tree.order[random.below(count)]);
      const auto bound = tight.check(tree);
      accepted += bound ? 1 : 0;
      REQUIRE(bool{bound.value_or(tight.weight) >= tight.weight});
    }
  }
  CHECK(accepted > 0);
}

TEST_CASE("groups serve rows of every width, and more cliques than a word holds") {
  std::uint64_t seed = 0;
  for (const Vertex count : {64, 65, 150, 250, 400, 700, 1100}) {
    for (int kind = 0; kind < 2; ++kind, ++seed) {
      CAPTURE(count, seed);
      const double density = count < 200 ? 0.5 : count < 500 ? 0.8 : 0.93;
      CHECK(GroupProof(weighted_by_seed(random_graph(count, density, seed), seed), 2).holds(2));
    }
  }
  const Graph band = random_band(260, 4, 0.7, 1);
  const auto best = search(band, WeightUnit(band).units_up(band), {}, kInfinity).set;
  REQUIRE(best.size() > 64);
  const GroupProof proof(band, 1, best);
  CHECK(proof.set.size() == banded_alpha(band));
  CHECK(proof.holds());
}

TEST_CASE("a search on several threads repeats exactly") {
  const Graph graph = random_graph(120, 0.3, 5);
  const GroupProof first(graph, 4);
  const GroupProof second(graph, 4);
  CHECK(first.set == second.set);
  CHECK(first.tree.records == second.tree.records);
  CHECK(first.holds(3));
  CHECK(first.set.size() == GroupProof(graph).set.size());
}

TEST_CASE("a group must end in an empty clique, and non-neighbours cannot share one") {
  // The cliques are {0, 1} and {2, 3}. Vertex 4 forces 1, which empties the second.
  CHECK(bound_of_records(cycle(5), {1, 3, 2, 1, 2}) == 2);
  CHECK(bound_of_records(path(5), {1, 3, 2, 1, 2}) == -1);
  CHECK(bound_of_records(cycle(5), {1, 2, 2, 1}) == -1);
  CHECK(bound_of_records(cycle(5), {1, 3, 2, 1, 3}) == -1);
  CHECK(bound_of_records(cycle(5), {1, 1, 2}) == -1);
  CHECK(bound_of_records(cycle(5), {1, 3, 2, 1, 2, 0}) == -1);

  // Vertex 4 and its twin 5 may use the same group only if they are adjacent.
  auto edges = cycle(5).edges();
  edges.insert(edges.end(), {{0, 5}, {3, 5}});
  const std::vector<std::uint8_t> shared{1, 5, 2, 1, 2, 1, 2};
  CHECK(bound_of_records(Graph(6, edges), shared) == -1);
  edges.push_back({4, 5});
  CHECK(bound_of_records(Graph(6, edges), shared) == 2);
  CHECK(bound_of_records(cycle(5).with_weights({1, 1, 1, 1, 2}), shared) == -1);
}

TEST_CASE("a new order lists each candidate once") {
  // Vertex 2 of the path gets a branch, whose one candidate is 0.
  const auto with_order = [](const std::vector<std::uint8_t>& order) {
    std::vector<std::uint8_t> records{2, 1, 1, kReorderHead,
                                      static_cast<std::uint8_t>(order.size())};
    for (const std::uint8_t v : order) records.push_back(v);
    for (const std::uint8_t byte : {1, 1, 1}) records.push_back(byte);
    return bound_of_records(path(3), records);
  };
  CHECK(with_order({0}) == 2);
  CHECK(with_order({}) == -1);
  CHECK(with_order({1}) == -1);
  CHECK(with_order({0, 0}) == -1);
  CHECK(with_order({0, 99}) == -1);
}

TEST_CASE("the deepest tree of records fits the stack", "[heavy]") {
  std::vector<std::uint8_t> records;
  for (Vertex left = kMostSearchVertices - 1; left >= 0; --left) {
    records.insert(records.end(), {2, static_cast<std::uint8_t>(left < 128 ? 1 : 2)});
    append_number(records, left);
  }
  records.insert(records.end(), {1, 1, 0});
  CHECK(bound_of_records(edgeless(kMostSearchVertices), records) == kMostSearchVertices);
}

TEST_CASE("a sparse graph without structure changes to groups") {
  const Graph graph = random_graph(190, 0.034, 1);
  const auto weights = WeightUnit(graph).units_up(graph);
  Search searcher(graph, weights, true);
  while (!searcher.run(0.02)) searcher.estimate_work_left();
  const SearchTree tree = searcher.take_tree().value_or(SearchTree{});
  CHECK(!tree.records.empty());
  CHECK(bool{check_tree(graph, weights, tree) == searcher.best_weight()});
}

}  // namespace
}  // namespace thetaset
