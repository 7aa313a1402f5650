#include "solver/low_rank/steering.hpp"

#include <algorithm>

namespace thetaset {
namespace {

// The lower bound rises fastest while gradient / violation lies in this range.
constexpr double kLeastBalance = 2;
constexpr double kMostBalance = 4 * kLeastBalance;
constexpr double kPenaltyStep = 1.3;
constexpr double kLeastPenalty = 4;
constexpr double kMostPenalty = 512;
constexpr double kFriction = 0.05;

constexpr double kSettlingPenalty = 2;
constexpr double kSettlingPenaltyStep = 1.5;
constexpr double kSettlingFriction = 0.03;
// Keeps the noise in the estimate of θ from switching the phase to and fro.
constexpr double kHysteresis = 1.25;

}  // namespace

void Steering::adapt(const Residuals& residuals, double primal_gap) {
  settling_ = primal_gap <= kPrimalShare * (settling_ ? kHysteresis : 1);
  if (settling_) {
    dynamics_.penalty = std::max(dynamics_.penalty / kSettlingPenaltyStep, kSettlingPenalty);
    dynamics_.friction = kSettlingFriction;
    return;
  }
  if (residuals.gradient < kLeastBalance * residuals.violation) dynamics_.penalty *= kPenaltyStep;
  if (residuals.gradient > kMostBalance * residuals.violation) dynamics_.penalty /= kPenaltyStep;
  dynamics_.penalty = std::clamp(dynamics_.penalty, kLeastPenalty, kMostPenalty);
  dynamics_.friction = kFriction;
}

}  // namespace thetaset
