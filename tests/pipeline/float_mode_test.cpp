// A host program may leave the processor in another floating-point mode. No result may notice.

#include <catch2/catch.hpp>
#include <cfenv>
#include <cmath>

#include "helpers/graphs.hpp"
#include "support/flush_to_zero.hpp"
#include "thetaset/solve.hpp"
#include "thetaset/verify.hpp"

namespace thetaset::testing {
namespace {

#if defined(__SSE__)
TEST_CASE("subnormal weights count under a host's flush-to-zero, which stays as it was") {
  constexpr double kTiny = 0x1p-1070;
  const Graph graph = cycle(5).with_weights(std::vector<double>(5, kTiny));
  SolveOptions options;
  options.certify = true;
  SolveResult result;
  VerifyResult verdict;
  EnumerateResult all;
  volatile double probe = 0x1p-1022;
  {
    const FlushToZero host;
    result = solve(graph, options);
    verdict = verify(graph, result.certificate.value());
    all = enumerate(graph);
    probe = probe / 4;
  }
  CHECK(probe == 0);
  CHECK((result.optimal && result.set.size() == 2 && result.weight == 2 * kTiny));
  CHECK((verdict.optimal && verdict.upper == 2 * kTiny));
  CHECK(all.count == 5);
}
#endif

TEST_CASE("the host's rounding direction changes no digit of theta") {
  const Graph graph = paley(29);
  const ThetaResult usual = theta(graph);
  std::fesetround(GENERATE(FE_UPWARD, FE_DOWNWARD));
  const ThetaResult directed = theta(graph);
  const bool was_restored = std::fegetround() != FE_TONEAREST;
  std::fesetround(FE_TONEAREST);
  CHECK(was_restored);
  CHECK(directed.lower == usual.lower);
  CHECK(directed.upper == usual.upper);
}

}  // namespace
}  // namespace thetaset::testing
