#pragma once

#include <catch2/catch.hpp>

#include "helpers/oracles.hpp"
#include "thetaset/solve.hpp"
#include "thetaset/verify.hpp"

namespace thetaset::testing {

/// Solves, and holds the set, the bound and the certificate against the known α.
/// `alpha` is a sum of doubles, so it may be off in its last digits.
inline SolveResult check_solve(const Graph& graph, SolveOptions options, double alpha) {
  constexpr double kSumError = 1e-14;
  options.certify = true;
  if (options.threads == 0) options.threads = 1;
  SolveResult result = solve(graph, options);
  CHECK(is_maximal_stable(graph, result.set));
  CHECK(result.weight <= alpha * (1 + kSumError));
  CHECK(result.upper_bound >= alpha * (1 - kSumError));
  CHECK(result.optimal == (result.status == SolveStatus::optimal));
  if (result.optimal) CHECK(result.weight >= alpha * (1 - kSumError));
  CHECK(result.stages.back().weight == result.weight);
  CHECK(result.stages.back().upper_bound == result.upper_bound);
  const VerifyResult verdict = verify(graph, result.certificate.value());
  INFO(verdict.reason);
  CHECK(verdict.valid);
  CHECK(verdict.upper == result.upper_bound);
  CHECK(verdict.optimal == result.optimal);
  CHECK(verdict.proof == result.proof);
  return result;
}

}  // namespace thetaset::testing
