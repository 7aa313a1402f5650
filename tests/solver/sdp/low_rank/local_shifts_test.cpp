#include "solver/sdp/low_rank/local_shifts.hpp"

#include <catch2/catch.hpp>
#include <cmath>
#include <numeric>

#include "helpers/graphs.hpp"
#include "solver/sdp/proof/proved_interval.hpp"

namespace thetaset::testing {

TEST_CASE("a dent in a long cycle's matrix is repaired where it lies") {
  // The eigenvalues of this Q are at least 0.1. Lowering one entry by a adds the eigenvalue
  // 2.1 − √(4 + a²), which is −0.136 for a = 1.
  const Graph graph = cycle(1000);
  DualEstimate dual{std::vector(1000, 2.1), std::vector(1000, 1.0)};
  dual.diagonal[500] -= 1;
  ProvedInterval interval(graph);
  REQUIRE(std::isinf(interval.try_dual(dual, 0.13, {})));

  const std::vector<double> profile(1000, 1);
  const std::vector<double> shifts = LocalShifts().find(graph, dual, profile, 0.01, 500, {});
  for (std::size_t v = 0; v < shifts.size(); ++v) dual.diagonal[v] += shifts[v];
  CHECK(std::isfinite(interval.try_dual(dual, 0, {})));
  CHECK(std::reduce(shifts.begin(), shifts.end()) < 2);
}

}  // namespace thetaset::testing
