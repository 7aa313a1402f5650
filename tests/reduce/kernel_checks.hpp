// What the tests of all reductions hold a kernel against.

#pragma once

#include <algorithm>
#include <bit>
#include <catch2/catch.hpp>
#include <numeric>

#include "arithmetic/random.hpp"
#include "graph/stable_set.hpp"
#include "helpers/graphs.hpp"
#include "reduce/reduce.hpp"

namespace thetaset::testing {

// Exhaustive and in units, so that real weights are compared exactly.
inline Units exact_alpha(const Graph& graph, std::span<const Units> weights, std::uint64_t free) {
  if (free == 0) return 0;
  const Vertex v = std::countr_zero(free);
  free &= free - 1;
  std::uint64_t compatible = free;
  for (const Vertex u : graph.neighbors(v)) compatible &= ~(std::uint64_t{1} << u);
  const Units with = weights[v] + exact_alpha(graph, weights, compatible);
  return compatible == free ? with : std::max(with, exact_alpha(graph, weights, free));
}

inline Units exact_alpha(const Graph& graph, std::span<const Units> weights) {
  return exact_alpha(graph, weights, (std::uint64_t{1} << graph.vertex_count()) - 1);
}

inline Graph varied_graph(std::uint64_t seed) {
  Random random(seed);
  const Vertex n = 4 + random.below(15);
  Graph graph = random_graph(n, (1.5 + 4 * random.uniform()) / n, seed);
  if (seed % 4 == 0) return graph;
  if (seed % 4 == 1) return with_real_weights(graph, 1 + 15 * random.below(2), seed);
  return with_integer_weights(graph, seed % 4 == 2 ? 3 : 20, seed);
}

inline std::vector<Vertex> random_stable_set(const Graph& graph, Random& random) {
  std::vector<Vertex> order(graph.vertex_count());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  if (random.below(3) == 0) order.resize(order.size() / 2);
  return extend_greedily(graph, {}, order);
}

inline void require_sets_carry_over(const Graph& graph, const Kernel& kernel, std::uint64_t seed) {
  const auto weights = WeightUnit(graph).units_up(graph);
  Random random(seed);
  for (int trial = 0; trial < 3; ++trial) {
    const auto small = random_stable_set(kernel.graph, random);
    const auto lifted = kernel.lift(small);
    REQUIRE(!find_conflict(graph, lifted));
    REQUIRE(bool{sum_over(weights, lifted) >= kernel.offset + sum_over(kernel.weights, small)});
    const auto large = random_stable_set(graph, random);
    const auto projected = kernel.project(large);
    REQUIRE(!find_conflict(kernel.graph, projected));
    REQUIRE(bool{kernel.offset + sum_over(kernel.weights, projected) >= sum_over(weights, large)});
  }
}

}  // namespace thetaset::testing
