#include "solver/sdp/low_rank/phases.hpp"

#include <algorithm>
#include <cmath>

namespace thetaset {
namespace {

// The numbers in this file were fitted together, by a stochastic search for the least time on
// random graphs, meshes, code graphs and geometric graphs.

// The length of each phase, as a share of the steps so far.
constexpr double kConvergeLength = 0.32;
constexpr double kTightenLength = 0.2;
constexpr double kSettleLength = 0.58;
constexpr double kShortestPhase = 40;

// Converging. The friction is this over the steps, within limits; the penalty is given for a
// friction of 0.05, and scaled so that the multipliers keep their pace.
constexpr double kFrictionSteps = 50;
constexpr double kLeastFriction = 0.06;
constexpr double kMostFriction = 0.12;
constexpr double kReferenceFriction = 0.05;
// The penalty moves by a factor in each round, until the gradient is 3 to 12 times the violation.
constexpr double kPenaltyFactor = 1.3;
constexpr double kLeastImbalance = 3;
constexpr double kMostImbalance = 12;
constexpr double kLeastPenalty = 12;
constexpr double kMostPenalty = 55;
// With a gradient far under the violation, the vectors are at rest while the multipliers drift
// towards far values, as on a long odd cycle. Only a much larger penalty speeds that up.
constexpr double kDriftImbalance = 0.4;
constexpr double kDriftFactor = 2;
constexpr double kMostDriftPenalty = 2000;
// It goes on while the violation falls faster than this power of the steps, as on random graphs,
constexpr double kBriskExponent = 2;
// and while the rank still grows within this many steps.
constexpr double kStepsToFindRank = 600;

// Tightening raises the penalty by this factor, over this share of the phase.
constexpr double kTightenFactor = 46;
constexpr double kTightenRamp = 0.35;
constexpr double kTightenFriction = 0.07;

// Settling has a friction of this over its length, so that it ends at rest.
constexpr double kSettleFrictionSteps = 14;
constexpr double kMostSettleFriction = 0.1;
constexpr double kSettlePenalty = 5;
constexpr double kSettleDualShare = 0.55;
constexpr double kSettleRamp = 0.05;
// If a cycle leaves this share of the violation, settling undoes too much, and its penalty rises.
constexpr double kSlowCycleShare = 0.65;
constexpr double kCautionFactor = 3;
constexpr double kMostCaution = 10;

}  // namespace

Dynamics Phases::dynamics(std::int64_t steps) const {
  const auto length = static_cast<double>(end_ - start_);
  const auto ramp = [&](double target, double share) {
    const double middle = static_cast<double>(steps - start_) + kStepsPerRampStep / 2.0;
    return penalty_ * std::pow(target / penalty_, std::min(1.0, middle / (share * length)));
  };
  if (phase_ == Phase::tighten) {
    return {ramp(kTightenFactor * penalty_, kTightenRamp), kTightenFriction};
  }
  if (phase_ == Phase::settle) {
    return {ramp(caution_ * kSettlePenalty, kSettleRamp),
            std::min(kMostSettleFriction, kSettleFrictionSteps / length), kSettleDualShare};
  }
  const double friction =
      std::clamp(kFrictionSteps / static_cast<double>(steps + 1), kLeastFriction, kMostFriction);
  return {penalty_ * kReferenceFriction / friction, friction};
}

bool Phases::advance(const Report& report) {
  if (phase_ == Phase::converge) balance(report.residuals);
  const bool became_tight = report.is_tight && !was_tight_;
  was_tight_ = report.is_tight;
  const bool is_over = report.steps >= end_;
  if (!is_over && (!became_tight || phase_ == Phase::settle)) return false;

  Phase next = phase_ == Phase::settle ? Phase::converge : Phase::settle;
  if (phase_ == Phase::converge && is_over) next = after_converging(report);
  begin(next, report.steps);
  return true;
}

void Phases::balance(const Residuals& residuals) {
  const double imbalance = residuals.gradient / residuals.violation;
  if (imbalance < kDriftImbalance) {
    penalty_ = std::min(penalty_ * kDriftFactor, kMostDriftPenalty);
  } else if (imbalance > kMostImbalance || penalty_ > kMostPenalty) {
    penalty_ = std::max(penalty_ / kPenaltyFactor, kLeastPenalty);
  } else if (imbalance < kLeastImbalance) {
    penalty_ = std::min(penalty_ * kPenaltyFactor, kMostPenalty);
  }
}

Phase Phases::after_converging(const Report& report) {
  const auto steps = static_cast<double>(report.steps);
  const double violation = report.residuals.violation;
  const double brisk_share =
      std::pow(static_cast<double>(last_stretch_.steps) / steps, kBriskExponent);
  const bool is_brisk = violation < brisk_share * last_stretch_.residuals.violation;
  const bool seeks_rank = report.rank != last_stretch_.rank && steps < kStepsToFindRank;
  last_stretch_ = report;
  if (seeks_rank || (is_brisk && !report.is_tight)) return Phase::converge;

  if (!report.is_tight && violation > kSlowCycleShare * cycle_violation_) {
    caution_ = std::min(caution_ * kCautionFactor, kMostCaution);
  }
  cycle_violation_ = violation;
  return report.is_tight ? Phase::settle : Phase::tighten;
}

void Phases::begin(Phase phase, std::int64_t steps) {
  double share = kConvergeLength;
  if (phase == Phase::tighten) share = kTightenLength;
  if (phase == Phase::settle) share = kSettleLength;
  phase_ = phase;
  start_ = steps;
  end_ = steps + std::llround(std::max(kShortestPhase, share * static_cast<double>(steps)));
}

}  // namespace thetaset
