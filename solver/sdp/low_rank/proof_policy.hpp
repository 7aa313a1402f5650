// Decides when the low-rank method's bounds are worth proving, and with which shift of Q.
//
// An iterate's Q is only nearly semidefinite. Adding ε_i to each Q_ii repairs it, and raises the
// upper bound by about Σ ε_i x_i (1 − x_i), the shift's price. Too small a shift wastes a proof,
// and too large a one misses the goal. So the wanted width is shared out beforehand:
//
//   wanted width = what the lower bound loses to the violation
//                + the price of the margin δ in the objective
//                + the price of a further shift at proof time, which may be negative.
//
// A proof is tried once the gradient, which stands for the error in Q, is under the margin or the
// shift that is left. Where an even shift fails, part of it is spent just where Q is negative
// (local_shifts.hpp). Nothing here can make a bound false, since ProvedInterval checks each one.

#pragma once

#include <cstdint>

#include "solver/sdp/low_rank/local_shifts.hpp"
#include "solver/sdp/low_rank/low_rank_state.hpp"

namespace thetaset {

/// It learns from each proof what violations and shifts really cost on this graph.
class ProofPolicy {
 public:
  /// The method's position after a round.
  struct Round {
    const LowRankState& state;
    ProvedInterval& interval;
    const Budget& budget;
    double goal = 0;  ///< The relative width that it works towards.
    std::int64_t steps = 0;
    double steps_work = 0;

    /// The goal as a difference of bounds.
    double wanted_width() const;
    /// The estimate of θ less the proved lower bound.
    double primal_gap() const { return state.residuals().value - interval.lower(); }
    bool uses_lanczos() const { return !interval.prover().cholesky_seconds(budget); }
  };

  void prove_lower(const Round& round);
  /// Proves it the first time, and when the violation looks small enough for the goal.
  void prove_lower_if_due(const Round& round);
  /// Tries for the goal if the gradient looks small enough, and no attempt has just failed.
  void prove_upper_if_due(const Round& round);
  /// Tries for the goal, if the lower bound leaves any room.
  void prove_upper_at_goal(const Round& round);
  /// Proves any better upper bound, unless proofs have had their share of the work.
  void prove_upper_if_affordable(const Round& round);
  /// Proves what the present point can give, however far that is from the goal.
  void prove_both(const Round& round);

  /// The nominal seconds spent on finding shifts. ProvedInterval counts the proofs.
  double work() const { return shifts_work_; }
  /// The δ that the goal can afford.
  double margin(const Round& round) const;
  /// What the lower bound would lose to this violation.
  double primal_loss(double violation) const { return loss_per_violation_ * violation; }
  /// The real time that a proof of the upper bound may take, on a machine that takes `slowness`
  /// seconds for a nominal one.
  double proof_seconds(const Round& round, double slowness) const;

 private:
  void prove_upper_roughly(const Round& round);
  double try_local_shifts(const Round& round);
  std::vector<double> find_local_shifts(const Round& round, double base, double size);
  double try_shift(const Round& round, double shift, double width,
                   std::span<const double> local_shifts = {});
  double shift_price(const Round& round) const;
  double affordable_shift(const Round& round) const;

  LocalShifts local_shifts_;
  bool needs_local_shifts_ = false;  // Once an even shift has failed.
  Factor spare_factor_;              // Fresh pages would cost as much as the proof.
  double loss_per_violation_ = 0;
  // What shifts have really cost, over their first-order price. It is large where x is near 0 or 1.
  double price_correction_ = 1;
  // The shift that a rough proof tries first. It follows the shifts that have succeeded.
  double shift_per_gradient_ = 3;
  bool has_lower_ = false;
  double next_attempt_ = 0;  // The steps_work at which the goal may be tried again.
  double proofs_work_ = 0;
  double shifts_work_ = 0;
  double longest_proof_seconds_ = 0;
};

}  // namespace thetaset
