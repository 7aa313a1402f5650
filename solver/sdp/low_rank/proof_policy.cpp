#include "solver/sdp/low_rank/proof_policy.hpp"

#include <algorithm>
#include <cmath>

#include "arithmetic/directed.hpp"
#include "solver/sdp/low_rank/phases.hpp"

namespace thetaset {
namespace {

// The shares of the goal for the margin δ, and for the room that Lanczos needs in the spectrum.
constexpr double kMarginShare = 0.44;
constexpr double kLanczosShare = 0.3;
// Where x is integral a shift is free to first order, but it still has a cost of second order.
constexpr double kLargestShiftPerGoal = 30;
// The share of the work that may go to proofs that are not likely to be the last.
constexpr double kProofShare = 0.1;
// Of what is left for a shift; its price is only an estimate.
constexpr double kSpentShare = 0.9;
// Where the goal cannot pay for the whole margin, a negative shift returns up to this share of it.
constexpr double kReturnedMarginShare = 0.7;
// A Lanczos proof that may cost the relative width ε takes about this many products over √ε.
constexpr double kLanczosProductsPerRoot = 40;

// The goal is tried once the gradient is under this multiple of the shift.
constexpr double kGradientPerShift = 1.1;
// After a failure, the steps get at least this multiple of what it cost.
constexpr double kRestAfterFailure = 1.5;

// Telling an eigenvalue of −ε from zero takes probe steps in proportion to 1 / √ε. One search gets
// at most this share of the work so far.
constexpr double kProbeStepsPerRoot = 8;
constexpr double kProbeShare = 0.05;
// An even shift is always tried first if its proof costs under this share.
constexpr double kCheapProofShare = 0.03;
// Local shifts may always spend this share of the margin, which is then taken back evenly.
constexpr double kLeastLocalShare = 0.25;
// Local shifts are worth a proof if they leave this share of the even shift.
constexpr double kLeastEvenShare = 0.2;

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

double probe_steps(const ProofPolicy::Round& round, double size) {
  const double affordable =
      kProbeShare * round.steps_work / LocalShifts::step_work(round.state.graph());
  return std::min(kProbeStepsPerRoot / std::sqrt(size), affordable);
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
  if (!has_lower_ || (round.primal_gap() > wanted && looks_enough)) prove_lower(round);
}

void ProofPolicy::prove_lower(const Round& round) {
  const Residuals& residuals = round.state.residuals();
  spare_factor_ = round.state.factor(round.budget.threads(), std::move(spare_factor_));
  const double bound = round.interval.trade_primal(spare_factor_, round.budget);
  loss_per_violation_ = (residuals.value - bound) / std::max(residuals.violation, 1e-300);
  has_lower_ = true;
}

void ProofPolicy::prove_upper_if_due(const Round& round) {
  const double shift = affordable_shift(round);
  const double room = std::max(round.state.margin() + std::min(shift, 0.0), shift);
  const bool looks_enough = round.state.residuals().gradient < kGradientPerShift * room;
  if (looks_enough && round.steps_work >= next_attempt_) prove_upper_at_goal(round);
}

void ProofPolicy::prove_upper_if_affordable(const Round& round) {
  const double cost = proof_work(round, rough_width(round));
  const double spent = proofs_work_ + shifts_work_;
  if (spent + cost < kProofShare * round.steps_work) prove_upper_roughly(round);
}

void ProofPolicy::prove_both(const Round& round) {
  prove_lower(round);
  prove_upper_roughly(round);
}

// Tries the largest shift that the goal affords. If Q is still indefinite, later shifts may be
// larger. If the bound is proved but too high, the price was too low, and a smaller shift is tried.
void ProofPolicy::prove_upper_at_goal(const Round& round) {
  const double shift = affordable_shift(round);
  if (shift <= -kReturnedMarginShare * round.state.margin()) return;
  const double work_before = proofs_work_ + shifts_work_;
  // The probes are in single precision.
  const bool can_probe = !round.state.has_double_precision();
  double bound = kInfinity;
  const bool is_cheap =
      proof_work(round, round.wanted_width()) < kCheapProofShare * round.steps_work;
  if (!needs_local_shifts_ || !can_probe || is_cheap)
    bound = try_shift(round, shift, round.wanted_width());
  if (std::isinf(bound) && can_probe) bound = try_local_shifts(round);

  const double cost = proofs_work_ + shifts_work_ - work_before;
  next_attempt_ = round.steps_work +
                  kRestAfterFailure * std::clamp(kProofShare * round.steps_work, cost, 3 * cost);
  if (std::isinf(bound)) {
    price_correction_ = std::sqrt(price_correction_);
    return;
  }
  if (round.interval.width() <= round.goal) return;
  const double overrun =
      (bound - round.state.residuals().value) / (round.wanted_width() - round.primal_gap());
  price_correction_ =
      std::min(price_correction_ * std::max(overrun, 1.0) * kOverrunSafety, kLargestCorrection);
  const double smaller_shift = affordable_shift(round);
  if (smaller_shift > -kReturnedMarginShare * round.state.margin())
    try_shift(round, smaller_shift, round.wanted_width());
}

// Spends what the goal affords where Q is negative, and the rest evenly.
double ProofPolicy::try_local_shifts(const Round& round) {
  needs_local_shifts_ = true;
  const double shift = affordable_shift(round);
  const double base = std::min(0.0, shift - kLeastLocalShare * round.state.margin());
  const std::vector<double> local = find_local_shifts(round, base, shift + round.state.margin());
  const double rest = shift - round.state.price_of(local) / shift_price(round);
  if (rest - base < kLeastEvenShare * (shift - base)) return kInfinity;
  return try_shift(round, rest, round.wanted_width(), local);
}

// For Q with the even shift `base`.
std::vector<double> ProofPolicy::find_local_shifts(const Round& round, double base, double size) {
  const LowRankState& state = round.state;
  const double steps = probe_steps(round, size);
  shifts_work_ += steps * LocalShifts::step_work(state.graph());
  return local_shifts_.find(state.graph(), state.dual(base), state.profile(), size,
                            static_cast<int>(steps), round.budget);
}

// Raises the even shift until a proof succeeds, or could no longer improve the bound.
void ProofPolicy::prove_upper_roughly(const Round& round) {
  const LowRankState& state = round.state;
  double shift =
      std::max({shift_per_gradient_ * state.residuals().gradient, state.margin() / 2, 1e-14});
  std::vector<double> local;
  double base = state.residuals().value;
  if (!state.has_double_precision()) {
    local = find_local_shifts(round, 0, shift);
    base += state.price_of(local);
  }
  for (int tries = 0; tries < kMostTries && !round.budget.expired(); ++tries) {
    const double loss = (shift + state.margin()) * state.prices().shift;
    if (base + loss >= round.interval.upper()) return;
    if (std::isfinite(try_shift(round, shift, std::max(loss, rough_width(round)), local))) {
      shift_per_gradient_ *=
          tries == 0 ? 1 / kShiftDecay : std::pow(kShiftRatio, std::min(tries, 2));
      return;
    }
    shift *= kShiftRatio;
  }
}

// Tries Q + shift·diag(profile) + diag(local_shifts). A Lanczos proof costs a share of `width` on
// top.
double ProofPolicy::try_shift(const Round& round, double shift, double width,
                              std::span<const double> local_shifts) {
  const Prices& prices = round.state.prices();
  double room = 0;  // The prover reads its Lanczos margin from the uniform part of the shift.
  if (round.uses_lanczos()) {
    room = kSpentShare * kLanczosShare * width / std::max(prices.lanczos, width) *
           prices.mean_diagonal;
  }
  const double work_before = round.interval.work();
  const double started = round.budget.elapsed_seconds();
  DualEstimate dual = round.state.dual(shift, room);
  for (std::size_t v = 0; v < local_shifts.size(); ++v) dual.diagonal[v] += local_shifts[v];
  const double bound = round.interval.try_dual(dual, room, round.budget);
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

// It is negative where the goal cannot even pay for the margin.
double ProofPolicy::affordable_shift(const Round& round) const {
  const double lanczos = round.uses_lanczos() ? kLanczosShare : 0;
  const double left = (1 - lanczos) * round.wanted_width() - round.primal_gap();
  const double total = left / shift_price(round);
  const double reserve = (1 - kSpentShare) * std::max(total - round.state.margin(), total / 2);
  return total - reserve - round.state.margin();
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
