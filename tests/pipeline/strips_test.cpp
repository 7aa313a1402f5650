// solve() on graphs that are large enough to reach the schedule, and narrow enough for dynamic
// programming to know α.

#include <catch2/catch.hpp>

#include "check_solve.hpp"
#include "helpers/graphs.hpp"

namespace thetaset::testing {
namespace {

Graph weighted_strip(Vertex n, std::uint64_t seed) {
  Graph graph = seed % 2 == 0 ? triangulated_strip(8, n / 8, seed) : random_band(n, 12, 0.4, seed);
  if (seed % 3 == 0) return graph;
  return seed % 3 == 1 ? with_integer_weights(graph, 200, seed) : with_real_weights(graph, 1, seed);
}

TEST_CASE("dynamic programming agrees with brute force") {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Graph graph = weighted_strip(32, seed);
    CHECK(banded_alpha(graph) == Approx(brute_force_alpha(graph)).epsilon(1e-14));
  }
}

TEST_CASE("under every time limit, the set and the bound of a strip enclose alpha") {
  const std::uint64_t seed = GENERATE(range(0, 6));
  const Graph strip = weighted_strip(seed < 3 ? 400 : 2400, seed);
  const double alpha = banded_alpha(strip);
  const Graph graph = shuffled(strip, seed);
  SolveOptions options;
  options.threads = 1 + static_cast<int>(seed % 2);
  for (const double limit : {0.0, 0.001, 0.004, 0.015, 0.06, 0.2}) {
    options.time_limit = limit;
    options.reductions = !options.reductions;
    CAPTURE(seed, limit, options.reductions);
    check_solve(graph, options, alpha);
  }
}

TEST_CASE("without a time limit, solve finds alpha of a strip", "[heavy]") {
  const std::uint64_t seed = GENERATE(range(0, 6));
  const Graph strip = weighted_strip(seed < 3 ? 1600 : 400, seed);
  const double alpha = banded_alpha(strip);
  SolveOptions options;
  options.threads = 2;
  options.reductions = GENERATE(true, false);
  CAPTURE(seed, options.reductions);
  const SolveResult result = check_solve(shuffled(strip, seed), options, alpha);
  CHECK(result.weight >= 0.999 * alpha);
  CHECK(result.gap < 0.05);
}

}  // namespace
}  // namespace thetaset::testing
