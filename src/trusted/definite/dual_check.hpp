// The proof of an upper bound on θ, and the way into this folder for the verifier.
//
// A dual is a matrix Z = [t qᵀ; q Q], with Q zero off the diagonal and the edges, and with −2q_i −
// Q_ii ≥ w_i. Any feasible point of θ is a Gram matrix Y ⪰ 0 that is zero on the edges and has Y_0i
// = Y_ii = x_i. So if Z ⪰ 0, then
//   0 ≤ ⟨Z, Y⟩ = t + Σ (2q_i + Q_ii) x_i ≤ t − Σ w_i x_i,
// which is θ ≤ t. The linear conditions are checked exactly. Z ⪰ 0 is proved by cholesky_check.hpp,
// or with high probability by lanczos_check.hpp where a factor would cost too much.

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
