#include "solver/sdp/low_rank/low_rank.hpp"

#include <algorithm>
#include <cmath>

#include "arithmetic/random.hpp"
#include "graph/adjacency.hpp"
#include "solver/sdp/low_rank/low_rank_state.hpp"
#include "solver/sdp/low_rank/phases.hpp"
#include "solver/sdp/low_rank/proof_policy.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// The goal is the width that the present cycle can hope for, so that both bounds are good whenever
// the run stops. The margin and the shifts of the proofs are sized for it.
constexpr double kFirstGoal = 1e-2;
// A goal is this share of the width that was reached, or that the violation promises. For settling
// it is the second share of what the lower bound has lost.
constexpr double kGoalShare = 1.0 / 3;
constexpr double kSettleGoalShare = 0.62;
// A goal within this factor of the tolerance is not worth a proof of its own.
constexpr double kLeastGoalPerTolerance = 3.5;
// The lower bound needs no more tightening once it is within this share of the tolerance.
constexpr double kTightShare = 0.47;

// Single precision cannot reach a much smaller width, or a smaller violation.
constexpr double kSinglePrecisionGoal = 2e-6;
constexpr double kSinglePrecisionViolation = 3e-8;
// Double precision also takes over once the violation is within this factor of that floor, if the
// floor alone would use up this share of what the lower bound may lose.
constexpr double kNearFloorFactor = 10;
constexpr double kHarmfulFloorShare = 0.7;

// A round has one step for every 24 so far, and at least 20, so that measuring stays cheap.
constexpr int kStepsPerRoundStep = 24;
constexpr int kLeastStepsPerRound = 20;
// A call of advance() steps for at most this long, unless one step takes longer.
constexpr double kSliceSeconds = 0.05;

// Before a deadline, time is kept for this many proofs of the upper bound, since the first shift
// may fail; for a lower bound, which costs this many steps; and for the caller's longest pause
// between two turns, with room to spare.
constexpr double kReservedProofs = 2.5;
constexpr double kStepsPerLowerBound = 30;
constexpr double kReservedPauses = 1.5;

// Under this many vertices and edges, the proofs are planned before a thread has started.
constexpr double kSizeWorthAThread = 5000;

// For this many steps after new random columns, Q is indefinite at any rank.
constexpr int kStepsBeforeEscapes = 40;
// While a round cuts the gradient to this share, the vectors are not stuck at a saddle.
constexpr double kFallingShare = 0.4;
// The share of the work that may go to eigenvectors.
constexpr double kEscapeShare = 0.07;
// An eigenvalue is clearly negative under −10 times the gradient, or under −0.05. Above −2 times
// the gradient it is always noise, which would only inflate the rank.
constexpr double kNoisePerGradient = 2;
constexpr double kEigenvaluePerGradient = 10;
constexpr double kClearEigenvalue = 0.05;
// Seeing an eigenvalue of −ε takes products with Q in proportion to 1 / √ε.
constexpr double kProductsPerRoot = 6;
constexpr double kLeastProducts = 36;

// The method has stalled if neither goal nor width has fallen to a third while the steps grew this
// much, and by this many.
constexpr int kStallGrowth = 12;
constexpr int kStepsPerStallGrowth = 1500;
// It gives up sooner where it knows that rank or precision is missing.
constexpr int kStallGrowthAtRankLimit = 2;
// This ends a run even if it keeps reaching goals, ever more slowly.
constexpr int kMostSteps = 400'000;

class LowRankMethod final : public SdpMethod {
 public:
  LowRankMethod(const Graph& graph, std::uint64_t seed, std::optional<int> max_rank,
                const Iterate* start)
      : graph_(graph),
        seed_(seed),
        max_rank_(std::min(max_rank.value_or(INT32_MAX), graph.vertex_count() + 1)),
        start_(start != nullptr ? *start : Iterate{}),
        earlier_steps_(start_.iterations) {}

  std::optional<ThetaStatus> advance(ProvedInterval& interval, double tolerance,
                                     const Budget& budget) override {
    if (state_) longest_pause_ = std::max(longest_pause_, budget.elapsed_seconds() - paused_at_);
    const std::optional<ThetaStatus> status = take_turn(interval, tolerance, budget);
    paused_at_ = budget.elapsed_seconds();
    return status;
  }

  Iterate iterate() const override {
    if (!state_ || !state_->is_measured() || has_overflowed()) return start_;
    return {state_->factor(), state_->dual(), iterations()};
  }
  std::int64_t iterations() const override { return earlier_steps_ + steps_; }
  int rank() const override { return state_ ? state_->rank() : 0; }
  Diagnostics diagnostics() const override {
    if (!state_ || !state_->is_measured()) return {};
    return {.violation = state_->residuals().violation,
            .gradient = state_->residuals().gradient,
            .penalty = phases_.dynamics(steps_).penalty,
            .least_eigenvalue = least_eigenvalue_};
  }
  double work() const override {
    return (state_ ? state_->work() : 0) + escape_work_ + proofs_.work();
  }

 private:
  std::optional<ThetaStatus> take_turn(ProvedInterval& interval, double tolerance,
                                       const Budget& budget) {
    choose_goal(interval, tolerance);
    if (!state_ && !begin(interval.prover(), budget)) return ThetaStatus::memory_limit;
    provide_precision(budget);
    if (is_near_deadline(interval, budget))
      return give_up(ThetaStatus::time_limit, interval, budget);
    if (!step_to_end_of_round(budget)) return std::nullopt;
    if (const auto status = stall_status()) return give_up(*status, interval, budget);

    measure(budget);
    if (has_overflowed()) return ThetaStatus::stalled;
    prove_what_is_due(position(interval, budget), tolerance);
    if (interval.width() <= tolerance) return std::nullopt;

    if (phases_.phase() != Phase::tighten) {
      if (is_escape_due()) escape(budget);
      state_->set_margin(proofs_.margin(position(interval, budget)));
    }
    follow_phases(interval, tolerance, budget);
    return std::nullopt;
  }

  void prove_what_is_due(const ProofPolicy::Round& round, double tolerance) {
    const Phase phase = phases_.phase();
    const bool is_over = steps_ >= phases_.end();
    if (phase != Phase::settle) {
      is_over ? proofs_.prove_lower(round) : proofs_.prove_lower_if_due(round);
    }
    if (phase == Phase::tighten) return;

    const bool has_settled = phase == Phase::settle && is_over;
    if (goal_ <= tolerance) {
      has_settled ? proofs_.prove_upper_at_goal(round) : proofs_.prove_upper_if_due(round);
    }
    if (has_settled && round.interval.width() > tolerance) proofs_.prove_upper_if_affordable(round);
  }

  void follow_phases(ProvedInterval& interval, double tolerance, const Budget& budget) {
    const Phase before = phases_.phase();
    const Residuals& residuals = state_->residuals();
    if (before == Phase::converge) estimate_ = std::max(residuals.value, 1e-300);
    const double lost = std::abs(1 - interval.lower() / estimate_);
    if (phases_.advance({steps_, residuals, rank(), lost < kTightShare * tolerance})) {
      state_->change_phase(before, phases_.phase());
      if (phases_.phase() == Phase::settle) {
        lower_goal(kSettleGoalShare * lost, tolerance);
        state_->set_margin(proofs_.margin(position(interval, budget)));
      } else if (phases_.phase() == before) {
        proofs_.prove_upper_if_affordable(position(interval, budget));
        lower_goal(kGoalShare * proofs_.primal_loss(residuals.violation) / estimate_, tolerance);
      }
    }
    round_end_ = std::min(round_end_, phases_.end());
  }

  ProofPolicy::Round position(ProvedInterval& interval, const Budget& budget) const {
    return {*state_, interval, budget, goal_, steps_, state_->work()};
  }

  void choose_goal(const ProvedInterval& interval, double tolerance) {
    if (interval.width() <= goal_) lower_goal(kGoalShare * interval.width(), tolerance);
    goal_ = std::max(goal_, tolerance);
    note_progress(interval.width(), width_at_progress_);
  }

  void lower_goal(double goal, double tolerance) {
    goal_ = goal < kLeastGoalPerTolerance * tolerance ? tolerance : std::min(goal, goal_);
    note_progress(goal_, goal_at_progress_);
  }

  // Both the goal and the width count, since the goal runs far ahead while the estimate rises.
  void note_progress(double now, double& at_progress) {
    if (now > kGoalShare * at_progress) return;
    at_progress = now;
    steps_at_progress_ = steps_;
  }

  int affordable_rank(bool double_precision, const Budget& budget) const {
    const auto memory = static_cast<double>(budget.memory());
    int rank = 0;
    while (rank < max_rank_ &&
           LowRankState::bytes(graph_, row_width(rank + 1), double_precision) <= memory) {
      rank = row_width(rank + 1);
    }
    return std::min(rank, max_rank_);
  }

  // Takes the first round's steps, while one thread plans the proofs. Returns false if the memory
  // allows no vectors at all.
  bool begin(DualProver& prover, const Budget& budget) {
    const int most_rank = affordable_rank(false, budget);
    if (most_rank == 0 || graph_.edge_count() > SweepLayout::kMostEdges) return false;
    const auto plan = [&] { prover.plan(budget); };
    const auto step = [&](const Budget& share) {
      state_.emplace(graph_, start_, most_rank, seed_);
      while (steps_ < round_end_ && !share.expired()) step_to_end_of_round(share);
    };
    run_beside(plan, step, size_of(graph_) < kSizeWorthAThread ? budget.with_threads(1) : budget);
    return true;
  }

  void provide_precision(const Budget& budget) {
    // The new engine could not take back the multipliers that tightening has set aside.
    if (phases_.phase() == Phase::tighten || !needs_double_precision()) return;
    lacks_precision_ = affordable_rank(true, budget) < state_->rank();
    if (!lacks_precision_) state_->use_double_precision();
  }

  bool needs_double_precision() const {
    if (!state_->is_measured() || state_->has_double_precision()) return false;
    const Residuals& residuals = state_->residuals();
    const bool floor_is_near = residuals.violation < kNearFloorFactor * kSinglePrecisionViolation;
    const bool floor_matters = proofs_.primal_loss(kSinglePrecisionViolation) >
                               kHarmfulFloorShare * kPrimalShare * goal_ * residuals.value;
    return goal_ < kSinglePrecisionGoal || (floor_is_near && floor_matters);
  }

  // Steps for a slice of time, and returns whether the round is over.
  bool step_to_end_of_round(const Budget& budget) {
    auto count = static_cast<std::int64_t>(std::ceil(kSliceSeconds / state_->step_work()));
    count = std::min(count, round_end_ - steps_);
    if (phases_.phase() != Phase::converge)
      count = std::min<std::int64_t>(count, kStepsPerRampStep);
    const double started = budget.elapsed_seconds();
    state_->step(static_cast<int>(count), phases_.dynamics(steps_), budget);
    steps_ += count;
    steps_seconds_ += budget.elapsed_seconds() - started;
    return steps_ >= round_end_ && !budget.expired();
  }

  // Tightening spoils the dual, so the one from before it is kept.
  void measure(const Budget& budget) {
    last_gradient_ = state_->residuals().gradient;
    if (phases_.phase() == Phase::tighten) {
      state_->measure_violation(phases_.dynamics(steps_), budget);
    } else {
      state_->measure(phases_.dynamics(steps_), budget);
    }
    start_ = {};
    steps_ += 1;
    round_end_ = steps_ + std::max<std::int64_t>(kLeastStepsPerRound, steps_ / kStepsPerRoundStep);
  }

  // Whether the caller's next turn may come too late for two or three more proofs.
  bool is_near_deadline(ProvedInterval& interval, const Budget& budget) const {
    if (!budget.has_deadline() || !state_->is_measured()) return false;
    const double slowness = steps_seconds_ / state_->work();
    const double proofs =
        kReservedProofs * proofs_.proof_seconds(position(interval, budget), slowness);
    const double rest = slowness * (kStepsPerLowerBound * state_->step_work() + kSliceSeconds);
    return budget.remaining_seconds() <
           std::min(proofs + rest + kReservedPauses * longest_pause_, budget.elapsed_seconds());
  }

  ThetaStatus give_up(ThetaStatus status, ProvedInterval& interval, const Budget& budget) {
    measure(budget);
    if (!has_overflowed()) proofs_.prove_both(position(interval, budget));
    return status;
  }

  bool has_overflowed() const {
    return !std::isfinite(state_->residuals().gradient + state_->residuals().violation);
  }

  bool is_escape_due() const {
    const bool is_falling = state_->residuals().gradient < kFallingShare * last_gradient_;
    return steps_ >= first_escape_ && !is_falling && escape_work_ < kEscapeShare * state_->work();
  }

  void escape(const Budget& budget) {
    const int most_rank = affordable_rank(state_->has_double_precision(), budget);
    const double gradient = state_->residuals().gradient;
    const double threshold = std::clamp(kClearEigenvalue, kNoisePerGradient * gradient,
                                        kEigenvaluePerGradient * gradient);
    const double products = std::clamp(kProductsPerRoot / std::sqrt(threshold), kLeastProducts,
                                       kLeastProducts + static_cast<double>(steps_) / 2);
    const EscapeRequest request{.threshold = threshold,
                                .penalty = phases_.dynamics(steps_).penalty,
                                .products = static_cast<int>(products),
                                .largest_rank = most_rank,
                                .seed = derive_seed(seed_, steps_)};
    const int old_rank = state_->rank();
    const EscapeOutcome outcome = state_->escape(request, budget);
    if (state_->rank() > old_rank) first_escape_ = steps_ + kStepsBeforeEscapes;
    escape_work_ += request.products * state_->product_work();
    least_eigenvalue_ = outcome.least_eigenvalue;
    lacks_memory_ = outcome.needs_more_rank && most_rank < max_rank_;
    lacks_rank_ = outcome.needs_more_rank;
  }

  std::optional<ThetaStatus> stall_status() const {
    const int growth = lacks_rank_ || lacks_precision_ ? kStallGrowthAtRankLimit : kStallGrowth;
    const std::int64_t patience = growth * (steps_at_progress_ + kStepsPerStallGrowth);
    if (steps_ < std::min<std::int64_t>(patience, kMostSteps)) return std::nullopt;
    if (lacks_memory_ || lacks_precision_) return ThetaStatus::memory_limit;
    const bool is_at_given_limit = rank() == max_rank_ && max_rank_ <= graph_.vertex_count();
    return is_at_given_limit ? ThetaStatus::rank_limit : ThetaStatus::stalled;
  }

  const Graph& graph_;
  std::uint64_t seed_;
  int max_rank_;
  Iterate start_;  // Until the first measure().
  std::int64_t earlier_steps_;

  std::optional<LowRankState> state_;
  Phases phases_;
  ProofPolicy proofs_;
  double goal_ = kFirstGoal;
  double estimate_ = 0;  // Of θ, as converging last saw it.

  std::int64_t steps_ = 0;
  std::int64_t round_end_ = kLeastStepsPerRound;
  double goal_at_progress_ = 1;
  double width_at_progress_ = 1;
  std::int64_t steps_at_progress_ = 0;
  std::int64_t first_escape_ = kStepsBeforeEscapes;
  double last_gradient_ = 0;  // A round before the last measure().
  std::optional<double> least_eigenvalue_;
  bool lacks_rank_ = false;
  bool lacks_memory_ = false;
  bool lacks_precision_ = false;
  double escape_work_ = 0;

  // Real seconds, which matter only under a deadline.
  double steps_seconds_ = 0;
  double paused_at_ = 0;
  double longest_pause_ = 0;
};

}  // namespace

std::unique_ptr<SdpMethod> make_low_rank_method(const Graph& graph, std::uint64_t seed,
                                                std::optional<int> max_rank, const Iterate* start) {
  return std::make_unique<LowRankMethod>(graph, seed, max_rank, start);
}

SdpCost low_rank_cost(const Graph& graph, double tolerance) {
  const double vertices = graph.vertex_count();
  const double arcs = 2 * static_cast<double>(graph.edge_count());
  // Fitted to random graphs, which need the most rank, and to meshes, which need the most steps.
  const auto rank = static_cast<int>(std::min(12 + 2.5 * arcs / vertices, vertices / 2 + 1));
  // The denser a graph, the more of its x_i are zero, and those take further steps.
  const double density = arcs / (vertices * vertices);
  const double steps = 30 * (1 + 4 * density) / std::sqrt(std::clamp(tolerance, 1e-7, 1e-2));
  return {steps * AugmentedLagrangian<float>::step_work(vertices, arcs, rank),
          LowRankState::bytes(graph, kNarrowestRow, false)};
}

}  // namespace thetaset
