// Where the SDP methods' estimates become bounds on θ.
//
// Any vectors at all give a lower bound, once they are charged for their violations. A dual gives
// an upper bound once a check in src/trusted has shown it feasible. The two ends need not come from
// the same iterate or method, so the interval keeps the best of each, and every solver stops on its
// width.

#pragma once

#include <cstdint>

#include "solver/sdp/proof/dual_prover.hpp"
#include "support/budget.hpp"
#include "thetaset/relaxation.hpp"

namespace thetaset {

/// The best proved lower ≤ θ ≤ upper of one graph with positive weights, and what proves each.
/// The graph must outlive it.
class ProvedInterval {
 public:
  /// `failure_probability` is shared out among all the randomised checks that it will make.
  explicit ProvedInterval(const Graph& graph, std::uint64_t seed = 1,
                          double failure_probability = kRunFailureProbability);

  /// Proves a lower bound from any vectors, keeps the better one, and returns this one's.
  double offer_primal(Factor factor, const Budget& budget) { return trade_primal(factor, budget); }
  /// The same, and leaves the worse vectors in `factor`.
  double trade_primal(Factor& factor, const Budget& budget);

  /// Takes a lower bound that the caller has proved, such as the weight of a stable set.
  void offer_lower(double bound);

  /// One attempt to prove an upper bound from Q + shift·I. Keeps the better bound and returns this
  /// one's, which is infinite if the attempt failed.
  double try_dual(const DualEstimate& estimate, double shift, const Budget& budget);

  /// Tries a few shifts, from `likely_shift` (about the most negative eigenvalue of Q) up until
  /// one succeeds, and then down while that pays. Returns the best bound among them.
  double offer_dual(const DualEstimate& estimate, double likely_shift, const Budget& budget);

  /// Takes a dual that a check has just passed.
  void offer_proved(DualProof proved);

  double lower() const { return lower_; }
  /// Infinite until a dual has been proved.
  double upper() const { return best_.dual.t; }
  /// (upper − lower) / upper, or 1 while upper is infinite.
  double width() const;

  /// The best vectors offered; of rank 0 if there were none.
  const Factor& primal() const { return primal_; }
  /// Their x_i = v_i·e₀; zeros if there were none.
  std::vector<double> x() const;
  /// The dual behind upper(), with Q ≻ 0; empty while upper() is infinite.
  const Dual& dual() const { return best_.dual; }
  DefinitenessMethod method() const { return best_.method; }

  /// Nominal seconds spent on proofs, as SdpMethod::work().
  double work() const { return prover_.work() + primal_work_; }
  DualProver& prover() { return prover_; }
  const DualProver& prover() const { return prover_; }

 private:
  const Graph& graph_;
  DualProver prover_;
  DualProof best_;
  Factor primal_;
  double primal_bound_ = -1;
  double lower_ = 0;
  double primal_work_ = 0;
};

}  // namespace thetaset
