#include "solver/sdp/low_rank/phases.hpp"

#include <catch2/catch.hpp>
#include <cmath>
#include <vector>

namespace thetaset::testing {
namespace {

// The phases that begin, when the violation falls as this power of the steps.
std::vector<Phase> phases_begun(double exponent, bool is_tight, int count) {
  Phases phases;
  std::vector<Phase> begun;
  while (std::ssize(begun) < count) {
    const std::int64_t steps = phases.end();
    const double violation = std::pow(static_cast<double>(steps), -exponent);
    REQUIRE(phases.advance({steps, {1, violation, 5 * violation}, 0, is_tight}));
    REQUIRE(phases.end() > steps);
    begun.push_back(phases.phase());
  }
  return begun;
}

}  // namespace

TEST_CASE("slow convergence goes through the whole cycle") {
  using enum Phase;
  CHECK(phases_begun(1, false, 4) == std::vector{tighten, settle, converge, tighten});
}

TEST_CASE("brisk convergence is left alone") {
  CHECK(phases_begun(3, false, 4) == std::vector(4, Phase::converge));
}

TEST_CASE("a lower bound that is good enough is not tightened") {
  using enum Phase;
  CHECK(phases_begun(1, true, 4) == std::vector{settle, converge, settle, converge});
}

TEST_CASE("tightening raises the penalty, and ends as soon as the lower bound is good enough") {
  Phases phases;
  const std::int64_t start = phases.end();
  const double penalty = phases.dynamics(start).penalty;
  phases.advance({start, {1, 0.1, 0.5}});
  REQUIRE(phases.phase() == Phase::tighten);
  CHECK(phases.dynamics(phases.end()).penalty > 10 * penalty);
  CHECK_FALSE(phases.advance({start + 1, {1, 0.1, 0.5}}));
  CHECK(phases.advance({.steps = start + 2, .is_tight = true}));
  CHECK(phases.phase() == Phase::settle);
  CHECK(phases.dynamics(phases.end()).penalty < penalty);
}

}  // namespace thetaset::testing
