#include "definite/primal_bound.hpp"

#include <catch2/catch.hpp>
#include <cmath>
#include <numbers>

#include "arithmetic/random.hpp"
#include "helpers/graphs.hpp"

namespace thetaset {
namespace {

// Lovász's umbrella, in which the vectors of C₅'s neighbours are orthogonal.
Factor umbrella() {
  const double height = std::pow(5, -0.25);
  const double radius = std::sqrt(1 - height * height);
  Factor factor{3};
  for (int v = 0; v < 5; ++v) {
    const double angle = 4 * std::numbers::pi * v / 5;
    for (const double entry : {height, radius * std::cos(angle), radius * std::sin(angle)}) {
      factor.entries.push_back(height * entry);
    }
  }
  return factor;
}

}  // namespace

TEST_CASE("the umbrella proves that θ(C₅) is at least nearly √5") {
  const double bound = primal_lower_bound(testing::cycle(5), umbrella());
  CHECK(bound < std::sqrt(5));
  CHECK(bound > std::sqrt(5) - 1e-12);
}

TEST_CASE("no vectors prove more than θ") {
  Random random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    Factor factor = umbrella();
    const double noise = std::pow(10.0, 1 - 17 * random.uniform());
    for (double& entry : factor.entries) entry += noise * random.normal();
    REQUIRE(primal_lower_bound(testing::cycle(5), factor) < std::sqrt(5));
  }
}

TEST_CASE("unusable vectors prove nothing") {
  Factor factor = umbrella();
  factor.entries[4] = GENERATE(as<double>{}, NAN, INFINITY, 1e300);
  CHECK(primal_lower_bound(testing::cycle(5), factor) == 0);
  CHECK(primal_lower_bound(testing::cycle(6), umbrella()) == 0);
  CHECK(primal_lower_bound(testing::cycle(5), {1, std::vector<double>(5)}) == 0);
}

}  // namespace thetaset
