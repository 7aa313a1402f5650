#include <catch2/catch.hpp>
#include <numeric>

#include "arithmetic/random.hpp"
#include "graph/stable_set.hpp"
#include "graph/subgraph.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/vfa.hpp"

namespace thetaset::testing {
namespace {

TEST_CASE("the patches give a VFA: zero on nothing, monotone, and above each choice") {
  const std::uint64_t seed = GENERATE(range(0, 6));
  const Graph plain =
      seed % 2 == 0 ? triangulated_strip(8, 20, seed) : random_band(160, 14, 0.3, seed);
  const Graph graph = seed % 3 == 0 ? plain : with_real_weights(plain, seed % 3 == 1 ? 1 : 9, seed);
  const Vfa vfa = Vfa::from_patches(graph, {.threads = 1});
  const double rounding = 1e-12 * banded_alpha(graph);
  CHECK(vfa.value({}) == 0);
  Random random(seed);
  for (int trial = 0; trial < 30; ++trial) {
    CAPTURE(seed, trial);
    std::vector<Vertex> free;
    for (Vertex v = 0; v < graph.vertex_count(); ++v) {
      if (random.below(30) <= trial || v == 0) free.push_back(v);
    }
    const double value = vfa.value(free);
    CHECK(value >= banded_alpha(induced_subgraph(graph, free).graph) - rounding);
    const Vertex j = free[random.below(free.size())];
    std::erase(free, j);
    CHECK(vfa.value(free) <= value + rounding);
    std::erase_if(free, [&](Vertex v) { return graph.adjacent(v, j); });
    CHECK(value >= graph.weight(j) + vfa.value(free) - rounding);
  }
}

TEST_CASE("Algorithm 1 rounds the patches of a weighted mesh to its optimum") {
  const Graph graph = with_integer_weights(triangulated_strip(6, 30, 1), 200, 1);
  const Vfa vfa = Vfa::from_patches(graph);
  std::vector<Vertex> all(graph.vertex_count());
  std::iota(all.begin(), all.end(), 0);
  CHECK(vfa.value(all) == Approx(banded_alpha(graph)).epsilon(1e-3));
  const std::vector<Vertex> set = vfa.round_by_lookahead();
  CHECK(is_maximal_stable(graph, set));
  CHECK(weight_of(graph, set) == banded_alpha(graph));
}

TEST_CASE("the patches' VFA takes the empty graph, and refuses what it cannot do") {
  CHECK(Vfa::from_patches(Graph()).value({}) == 0);
  CHECK(Vfa::from_patches(edgeless(3)).value({{0, 2}}) == Approx(2));
  CHECK_THROWS_AS(Vfa::from_patches(path(2).with_weights({1, 0})), InputError);
  CHECK_THROWS_AS(Vfa::from_patches(cycle(9), {.time_limit = 0}), ResourceError);
}

}  // namespace
}  // namespace thetaset::testing
