// Cyclic struction as an activity of solve().

#include <algorithm>
#include <catch2/catch.hpp>

#include "check_solve.hpp"
#include "helpers/graphs.hpp"

namespace thetaset::testing {
namespace {

bool has_struction_stage(const SolveResult& result) {
  return std::ranges::count(result.stages, "struction", &Stage::name) > 0;
}

TEST_CASE("structions prove a long mesh optimal, with a certificate") {
  const std::uint64_t seed = GENERATE(0, 1);
  const Graph mesh = triangulated_strip(14, 150, seed);
  const Graph strip = seed == 0 ? mesh : with_real_weights(mesh, 0.1, seed);
  SolveOptions options;
  options.threads = 1 + static_cast<int>(seed);
  const SolveResult result = check_solve(shuffled(strip, seed), options, banded_alpha(strip));
  CHECK(result.optimal);
  CHECK(has_struction_stage(result));
}

TEST_CASE("without reductions there are no structions") {
  SolveOptions options;
  options.reductions = false;
  options.time_limit = 0.1;
  const Graph strip = triangulated_strip(10, 60, 0);
  CHECK(!has_struction_stage(check_solve(strip, options, banded_alpha(strip))));
}

}  // namespace
}  // namespace thetaset::testing
