// Chooses the low-rank method's penalty and friction after each round.
//
// A large penalty makes the vectors feasible, which tightens the lower bound. A small one lets the
// multipliers settle, which tightens the upper bound. So the method works on one and then on the
// other, and the interval keeps the best of each. In the first phase, the penalty rises when the
// violation is large beside the gradient, and falls when it is small.

#pragma once

#include "arithmetic/directed.hpp"
#include "solver/sdp/low_rank/augmented_lagrangian.hpp"

namespace thetaset {

class PenaltyControl {
 public:
  /// `primal_gap` is the estimate of θ less the proved lower bound, as a share of the width wanted.
  void adapt(const Residuals& residuals, double primal_gap);

  const Dynamics& dynamics() const { return dynamics_; }

 private:
  struct Window {
    int rounds = 0;
    double sum = 0;  // Of the violations.
    double previous_sum = kInfinity;
  };
  void watch_progress(double violation);

  Window window_;
  double violation_weight_ = 1;  // How much the violation counts against the gradient.
  Dynamics dynamics_{.penalty = 8};
  // Whether the lower bound is good enough, and the vectors are settling for the upper one.
  bool settling_ = false;
};

/// The share of the wanted width that the lower bound may lose.
inline constexpr double kPrimalShare = 0.4;

}  // namespace thetaset
