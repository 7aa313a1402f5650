#include "solver/sdp/low_rank/proof_policy.hpp"

#include <algorithm>
#include <cmath>

#include "solver/sdp/low_rank/penalty_control.hpp"

namespace thetaset {
namespace {

// The shares of the goal for the margin δ, and for the room that Lanczos needs in the spectrum.
constexpr double kMarginShare = 0.4;
constexpr double kLanczosShare = 0.3;
// Where x is integral a shift is free to first order, but it still has a cost of second order.
constexpr double kLargestShiftPerGoal = 30;
// The share of the work that may go to proofs that are not likely to be the last.
constexpr double kProofShare = 0.1;
// Of what is left for a shift; its price is only an estimate.
constexpr double kSpentShare = 0.9;
// A Lanczos proof that may cost the relative width ε takes about this many products over √ε.
constexpr double kLanczosProductsPerRoot = 40;

// A lower bound that falls short is proved again after this many steps, or a fifth more.
constexpr std::int64_t kStepsWorthAProof = 200;

// After a proof that overran the goal, shifts are priced this much higher than the overrun
// suggests, so that the next one lands inside. The correction is capped, to leave some shift.
constexpr double kOverrunSafety = 1.2;
constexpr double kLargestCorrection = 1e4;

// A rough proof multiplies its shift by this until it succeeds; the tries span eleven orders.
constexpr double kShiftRatio = 3;
constexpr int kMostTries = 24;
// If the first try succeeds, the next rough proof starts this much lower.
constexpr double kShiftDecay = 1.5;

// The nominal seconds of a proof that may cost `width`, as a difference of bounds.
double proof_work(const ProofPolicy::Round& round, double width) {
  const double lanczos_products =
      kLanczosProductsPerRoot / std::sqrt(round.goal * width / round.wanted_width());
  return round.interval.prover()
      .cholesky_seconds(round.budget)
      .value_or(lanczos_products * round.state.product_work());
}

double rough_width(const ProofPolicy::Round& round) {
  return std::max(round.wanted_width(), round.primal_gap());
}

}  // namespace

double ProofPolicy::Round::wanted_width() const {
  return goal * std::max(std::abs(state.residuals().value), 1e-300);
}

void ProofPolicy::prove_lower_if_due(const Round& round) {
  const double wanted = kPrimalShare * round.wanted_width();
  const bool looks_enough = primal_loss(round.state.residuals().violation) < wanted;
  const bool is_stale = round.steps >= lower_steps_ + std::max(kStepsWorthAProof, lower_steps_ / 5);
  if (round.steps >= 2 * lower_steps_ ||
      (round.primal_gap() > wanted && (looks_enough || is_stale))) {
    prove_lower(round);
  }
}

void ProofPolicy::prove_lower(const Round& round) {
  const Residuals& residuals = round.state.residuals();
  spare_factor_ = round.state.factor(round.budget.threads(), std::move(spare_factor_));
  const double bound = round.interval.trade_primal(spare_factor_, round.budget);
  loss_per_violation_ = (residuals.value - bound) / std::max(residuals.violation, 1e-300);
  lower_steps_ = round.steps;
}

bool ProofPolicy::prove_upper_if_due(const Round& round, bool is_last_goal) {
  const double shift = affordable_shift(round);
  if (shift > 0 && round.state.residuals().gradient < std::max(round.state.margin(), shift)) {
    if (!is_last_goal && !can_afford(round, round.wanted_width())) return true;
    if (round.steps_work >= next_attempt_) prove_upper_at_goal(round);
  }
  // So that there is a fair bound whenever the run is stopped.
  if (round.steps >= 2 * upper_steps_ && can_afford(round, rough_width(round))) {
    prove_upper_roughly(round);
  }
  return false;
}

void ProofPolicy::prove_both(const Round& round) {
  prove_lower(round);
  prove_upper_roughly(round);
}

// Tries the largest shift that the goal affords. If Q is still indefinite, later shifts may be
// larger. If the bound is proved but too high, the price was too low, and a smaller shift is tried.
void ProofPolicy::prove_upper_at_goal(const Round& round) {
  const double bound = try_shift(round, affordable_shift(round), round.wanted_width());
  const double cost = proof_work(round, round.wanted_width());
  next_attempt_ = round.steps_work + std::clamp(kProofShare * round.steps_work, cost, 3 * cost);
  if (std::isinf(bound)) {
    price_correction_ = std::sqrt(price_correction_);
    return;
  }
  upper_steps_ = round.steps;
  if (round.interval.width() <= round.goal) return;
  const double overrun =
      (bound - round.state.residuals().value) / (round.wanted_width() - round.primal_gap());
  price_correction_ =
      std::min(price_correction_ * std::max(overrun, 1.0) * kOverrunSafety, kLargestCorrection);
  const double smaller_shift = affordable_shift(round);
  if (smaller_shift > -round.state.margin() / 2)
    try_shift(round, smaller_shift, round.wanted_width());
}

// Raises the shift until a proof succeeds, or could no longer improve the bound.
void ProofPolicy::prove_upper_roughly(const Round& round) {
  upper_steps_ = round.steps;
  const Residuals& residuals = round.state.residuals();
  double shift =
      std::max({shift_per_gradient_ * residuals.gradient, -2 * round.least_eigenvalue, 1e-14});
  for (int tries = 0; tries < kMostTries && !round.budget.expired(); ++tries) {
    const double loss = (shift + round.state.margin()) * round.state.prices().shift;
    if (residuals.value + loss >= round.interval.upper()) return;
    if (std::isfinite(try_shift(round, shift, std::max(loss, rough_width(round))))) {
      shift_per_gradient_ *=
          tries == 0 ? 1 / kShiftDecay : std::pow(kShiftRatio, std::min(tries, 2));
      return;
    }
    shift *= kShiftRatio;
  }
}

// Tries Q + shift·diag(profile). A Lanczos proof costs a share of `width` on top.
double ProofPolicy::try_shift(const Round& round, double shift, double width) {
  const Prices& prices = round.state.prices();
  double room = 0;  // The prover reads its Lanczos margin from the uniform part of the shift.
  if (round.uses_lanczos()) {
    room = kSpentShare * kLanczosShare * width / std::max(prices.lanczos, width) *
           prices.mean_diagonal;
  }
  const double work_before = round.interval.work();
  const double started = round.budget.elapsed_seconds();
  const double bound = round.interval.try_dual(round.state.dual(shift, room), room, round.budget);
  proofs_work_ += round.interval.work() - work_before;
  if (std::isfinite(bound)) {
    longest_proof_seconds_ =
        std::max(longest_proof_seconds_, round.budget.elapsed_seconds() - started);
  }
  return bound;
}

double ProofPolicy::shift_price(const Round& round) const {
  const double least_price = round.wanted_width() / (kLargestShiftPerGoal * round.goal);
  return price_correction_ * std::max(round.state.prices().shift, least_price);
}

double ProofPolicy::affordable_shift(const Round& round) const {
  const double lanczos = round.uses_lanczos() ? kLanczosShare : 0;
  const double left = (1 - lanczos) * round.wanted_width() - round.primal_gap();
  return kSpentShare * (left / shift_price(round) - round.state.margin());
}

bool ProofPolicy::can_afford(const Round& round, double width) const {
  return proofs_work_ + proof_work(round, width) < kProofShare * round.steps_work;
}

double ProofPolicy::margin(const Round& round) const {
  const double share = kMarginShare / (round.uses_lanczos() ? 2 : 1);
  return share * round.wanted_width() / shift_price(round);
}

double ProofPolicy::proof_seconds(const Round& round, double slowness) const {
  if (longest_proof_seconds_ > 0) return longest_proof_seconds_;
  return std::max(slowness, 1.0) * proof_work(round, rough_width(round));
}

}  // namespace thetaset
