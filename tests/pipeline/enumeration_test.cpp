#include <algorithm>
#include <catch2/catch.hpp>
#include <set>

#include "arithmetic/random.hpp"
#include "graph/subgraph.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "helpers/seeds.hpp"
#include "pipeline/routes/enumeration/elimination_tables.hpp"
#include "pipeline/routes/enumeration/repeated_solves.hpp"
#include "pipeline/routes/enumeration/strict_reductions.hpp"
#include "thetaset/solve.hpp"

namespace thetaset {
namespace {

using SetList = std::vector<std::vector<Vertex>>;

SetList sorted_list_of(OptimalSetSource& source) {
  SetList sets;
  while (auto set = source.next({})) sets.push_back(std::move(*set));
  REQUIRE(source.finished());
  std::ranges::sort(sets);
  return sets;
}

SetList sets_through_strict_kernel(const Graph& graph) {
  const StrictKernel kernel = reduce_strictly(graph, {});
  SetList sets = testing::brute_force_optimal_sets(induced_subgraph(graph, kernel.open).graph);
  for (std::vector<Vertex>& set : sets) {
    set = gather(kernel.open, set);
    set.insert(set.end(), kernel.taken.begin(), kernel.taken.end());
    std::ranges::sort(set);
  }
  std::ranges::sort(sets);
  return sets;
}

// The helpers' paths and cycles take quadratic time to build.
Graph long_chain(Vertex n, bool is_closed) {
  std::vector<Edge> edges;
  for (Vertex v = is_closed ? 0 : 1; v < n; ++v) edges.push_back({(v + n - 1) % n, v});
  return {n, edges};
}

// With `limit`, it lists so many distinct stable sets of the weight α.
void check_first_sets(const Graph& graph, double alpha, std::uint64_t limit) {
  EnumerateOptions options;
  options.limit = limit;
  const EnumerateResult result = enumerate(graph, options);
  CHECK(result.status == EnumerateStatus::limit);
  CHECK(std::set(result.sets.begin(), result.sets.end()).size() == limit);
  for (const auto& set : result.sets) {
    double weight = 0;
    for (const Vertex v : set) weight += graph.weight(v);
    CHECK(weight == alpha);
    CHECK(testing::is_maximal_stable(graph, set));
  }
}

TEST_CASE("strict reductions, tables and repeated solves each keep the sets of brute force") {
  for (std::uint64_t seed = 1; seed <= testing::seed_count(300); ++seed) {
    INFO("seed " << seed);
    const Graph graph = testing::with_integer_weights(
        testing::random_graph(3 + seed % 11, 0.12 * (1 + seed % 5), seed), 1 + seed % 3, seed);
    const SetList expected = testing::brute_force_optimal_sets(graph);
    REQUIRE(sets_through_strict_kernel(graph) == expected);
    RepeatedSolves solves(graph);
    REQUIRE(sorted_list_of(solves) == expected);
    if (graph.edge_count() == 0) continue;
    EliminationTables tables(graph, find_elimination(graph).value());
    REQUIRE(sorted_list_of(tables) == expected);
    tables.next({});
    tables.rewind();
    REQUIRE(sorted_list_of(tables) == expected);
  }
}

TEST_CASE("enumerate counts the sets of long paths and cycles") {
  EnumerateOptions options;
  options.on_set = [](std::span<const Vertex>, double) {};
  CHECK(enumerate(long_chain(400, false), options).count == 201);
  CHECK(enumerate(long_chain(20'001, false), options).count == 1);
  const EnumerateResult result = enumerate(testing::shuffled(long_chain(20'000, true), 1), options);
  CHECK(result.count == 2);
  CHECK(result.complete);
}

TEST_CASE("enumerate lists sets of a long strip in any numbering") {
  const Graph strip = testing::triangulated_strip(5, 1000, 1);
  check_first_sets(testing::shuffled(strip, 1), testing::banded_alpha(strip), 5);
}

TEST_CASE("enumerate lists sets of a large wide graph that only solve can prove", "[heavy]") {
  // A leaf on each vertex of a random graph: the leaves are one optimal set.
  constexpr Vertex kInner = 2100;
  std::vector<Edge> edges;
  Random random(1);
  for (Vertex v = 0; v < kInner; ++v) {
    edges.push_back({v, kInner + v});
    for (int k = 0; k < 4; ++k) edges.push_back({v, random.below(kInner)});
  }
  const Graph graph(2 * kInner, edges);
  REQUIRE_FALSE(find_elimination(graph));
  check_first_sets(graph, kInner, 20);
}

}  // namespace
}  // namespace thetaset
