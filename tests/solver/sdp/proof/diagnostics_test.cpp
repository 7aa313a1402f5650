#include <catch2/catch.hpp>

#include "helpers/graphs.hpp"
#include "solver/sdp/sdp_solver.hpp"

namespace thetaset {

TEST_CASE("the residuals of the first-order methods fall as the interval closes") {
  const Graph graph = testing::cycle(31);
  SdpSolver sdp(graph, {.solver = GENERATE(Solver::low_rank, Solver::dense)});
  CHECK_FALSE(sdp.diagnostics().penalty.has_value());
  sdp.run(0.5, Budget());
  const Diagnostics early = sdp.diagnostics();
  sdp.run(1e-6, Budget());
  const Diagnostics late = sdp.diagnostics();
  CHECK(late.violation.value_or(1) < early.violation.value_or(0) / 10);
  CHECK(late.gradient.value_or(1) < early.gradient.value_or(0) / 10);
  CHECK(late.penalty.value_or(0) > 0);
  CHECK_FALSE(late.step.has_value());
}

TEST_CASE("the interior-point method reports its barrier and step, also once released") {
  const Graph graph = testing::cycle(31);
  SdpSolver sdp(graph, {.solver = Solver::interior_point});
  sdp.run(1e-8, Budget());
  sdp.release();
  CHECK(sdp.diagnostics().penalty.value_or(1) < 1e-6);
  CHECK(sdp.diagnostics().step.value_or(0) > 0);
  CHECK(sdp.diagnostics().step.value_or(2) <= 1);
}

}  // namespace thetaset
