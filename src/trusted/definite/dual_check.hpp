#pragma once

#include <cstdint>
#include <string>

#include "support/budget.hpp"
#include "thetaset/relaxation.hpp"

namespace thetaset {

/// The chance of a false bound, over all the randomised checks of one run.
inline constexpr double kRunFailureProbability = 1e-9;

/// How to prove Z ⪰ 0.
struct DefinitenessMethod {
  Proof proof = Proof::cholesky;  ///< cholesky or lanczos
  /// For lanczos: the least eigenvalue of Z, scaled to a unit diagonal, that the prover expects.
  /// It sets the number of steps; a wrong value can only make the check fail.
  double margin = 0;
};

/// A dual, and the way to prove it feasible.
struct DualProof {
  Dual dual;
  DefinitenessMethod method;
};

struct DualVerdict {
  bool proved = false;
  std::string reason;  ///< Why not.
};

/// Proves θ(graph) ≤ dual.t, trusting nothing in `dual`: its sizes, that it is finite, that
/// −2q_i − Q_ii ≥ w_i exactly, and that Z ⪰ 0. A Lanczos check draws its start from `seed`, and
/// accepts an indefinite Z with at most `failure_probability`.
/// Throws ResourceError if a Cholesky factor does not fit the budget's memory.
DualVerdict check_dual(const Graph& graph, const Dual& dual, const DefinitenessMethod& method,
                       std::uint64_t seed, double failure_probability, const Budget& budget);

}  // namespace thetaset
