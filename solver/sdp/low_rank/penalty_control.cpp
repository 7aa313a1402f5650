#include "solver/sdp/low_rank/penalty_control.hpp"

#include <algorithm>

namespace thetaset {
namespace {

// The lower bound rises fastest while gradient / violation lies in this range.
constexpr double kLeastBalance = 2;
constexpr double kMostBalance = 12;
// The penalty moves in small steps, since each one disturbs the momentum, and within a range.
constexpr double kPenaltyStep = 1.3;
constexpr double kLeastPenalty = 4;
constexpr double kMostPenalty = 512;
constexpr double kFriction = 0.05;

// While the dual settles, the penalty falls to a floor. Less friction also slows the multipliers.
constexpr double kSettlingPenalty = 2;
constexpr double kSettlingPenaltyStep = 1.5;
constexpr double kSettlingFriction = 0.03;
// Keeps the noise in the estimate of θ from switching the phase to and fro.
constexpr double kHysteresis = 1.25;

// A slow swing between vectors and multipliers dies out only under a larger penalty. So the weight
// of the violation doubles whenever it falls by too little from one window of rounds to the next,
// and otherwise decays towards 1.
constexpr int kRoundsPerWindow = 8;
constexpr double kWantedFall = 0.7;
constexpr double kMostViolationWeight = 16;
constexpr double kViolationWeightDecay = 1.2;

}  // namespace

void PenaltyControl::watch_progress(double violation) {
  window_.sum += violation;
  if (++window_.rounds < kRoundsPerWindow) return;
  const bool is_slow = window_.sum > kWantedFall * window_.previous_sum;
  violation_weight_ = std::clamp(violation_weight_ * (is_slow ? 2 : 1 / kViolationWeightDecay), 1.0,
                                 kMostViolationWeight);
  window_ = {.previous_sum = window_.sum};
}

void PenaltyControl::adapt(const Residuals& residuals, double primal_gap) {
  settling_ = primal_gap <= kPrimalShare * (settling_ ? kHysteresis : 1);
  if (settling_) {
    dynamics_.penalty = std::max(dynamics_.penalty / kSettlingPenaltyStep, kSettlingPenalty);
    dynamics_.friction = kSettlingFriction;
    window_ = {};
    return;
  }
  watch_progress(residuals.violation);
  const double violation = violation_weight_ * residuals.violation;
  if (residuals.gradient < kLeastBalance * violation) dynamics_.penalty *= kPenaltyStep;
  if (residuals.gradient > kMostBalance * violation) dynamics_.penalty /= kPenaltyStep;
  dynamics_.penalty = std::clamp(dynamics_.penalty, kLeastPenalty, kMostPenalty);
  dynamics_.friction = kFriction;
}

}  // namespace thetaset
