#include "solver/low_rank/low_rank.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <variant>

#include "definite/graph_matrix.hpp"
#include "solver/low_rank/escape.hpp"
#include "solver/low_rank/renumbering.hpp"
#include "solver/low_rank/steering.hpp"
#include "support/directed.hpp"
#include "support/random.hpp"

namespace thetaset {
namespace {

// Each goal is this share of the one before, so that both bounds are good whenever the run stops.
constexpr double kFirstGoal = 1e-2;
constexpr double kGoalRatio = 0.1;
// Single precision cannot reach a much smaller width.
constexpr double kSinglePrecisionGoal = 2e-6;

constexpr int kLeastStepsPerRound = 20;
constexpr int kRoundsPerDoubling = 24;
// A call of advance() steps for at most this long, unless one step takes longer.
constexpr double kSliceSeconds = 0.05;

// The margin δ may cost this share of the goal.
constexpr double kMarginShare = 0.4;
constexpr double kLargestMarginPerGoal = 30;
// The share of the goal that a Lanczos proof spends on the room that it needs in the spectrum.
constexpr double kLanczosShare = 0.3;

// The shares of the work that may go to eigenvectors, and to proofs that are not likely the last.
constexpr double kEscapeShare = 0.15;
constexpr double kProofShare = 0.1;

// The method has stalled if no goal was reached while the steps grew this much, and by this many.
constexpr int kStallGrowth = 12;
constexpr int kStallGrowthAtRankLimit = 2;
constexpr int kStepsPerStallGrowth = 1500;
constexpr int kMostSteps = 400'000;

// Three factors of doubles exist at once: the best, a new one, and that one renumbered.
double low_rank_bytes(const Graph& graph, int rank, bool double_precision) {
  const double engine = double_precision ? AugmentedLagrangian<double>::bytes(graph, rank)
                                         : AugmentedLagrangian<float>::bytes(graph, rank);
  return engine + (24.0 * rank + 200) * graph.vertex_count() + 100.0 * graph.edge_count();
}

// Sums over the vertices that price a change of the diagonal of Q.
struct Prices {
  double margin = 0;  // Σ scale_i x_i (1 − x_i): adding δ·scale_i costs δ times this.
  double growth = 0;  // Σ (Q_ii + w_i) x_i: the Lanczos margin μ costs μ times this.
  double mean_diagonal = 0;
};

class LowRankMethod final : public SdpMethod {
 public:
  LowRankMethod(const Graph& graph, std::uint64_t seed, std::optional<int> max_rank,
                const Iterate* start)
      : original_(graph),
        seed_(seed),
        max_rank_(std::min(max_rank.value_or(INT32_MAX), graph.vertex_count() + 1)),
        rank_is_limited_(max_rank_ <= graph.vertex_count()) {
    if (start != nullptr) start_ = *start;
    earlier_steps_ = start_ ? start_->iterations : 0;
  }

  std::optional<ThetaStatus> advance(ProvedInterval& interval, double tolerance,
                                     const Budget& budget) override {
    if (!engine_ && !allocate(budget)) return ThetaStatus::memory_limit;
    choose_goal(interval, tolerance);
    if (goal_ < kSinglePrecisionGoal && !use_double_precision(budget)) {
      return ThetaStatus::memory_limit;
    }
    const bool last_chance = is_last_chance(interval, budget);
    if (!last_chance && !finish_round(budget)) return std::nullopt;

    estimate_dual(budget);
    const std::optional<ThetaStatus> status =
        last_chance ? ThetaStatus::time_limit : stall_status();
    if (status || primal_is_due(interval)) prove_lower(interval, budget);
    if (status) {
      prove_roughly(interval, budget);
      return interval.width() <= tolerance ? std::nullopt : status;
    }
    prove_upper_if_due(interval, tolerance, budget);
    if (interval.width() <= tolerance) return std::nullopt;
    if (escape_work_ < kEscapeShare * steps_work()) escape(budget);
    steering_.adapt(residuals_, (residuals_.value - interval.lower()) / allowance());
    set_margin(interval, budget);
    return std::nullopt;
  }

  Iterate iterate() const override {
    if (dual_.diagonal.empty()) return start_.value_or(Iterate{});
    return {factor(), renumbering_->to_original(dual_), iterations()};
  }
  std::int64_t iterations() const override { return earlier_steps_ + steps_; }
  int rank() const override { return engine_ ? rank_ : 0; }
  double work() const override { return steps_work() + escape_work_; }

 private:
  template <typename Action>
  decltype(auto) with_engine(Action&& action) {
    return std::visit(action, *engine_);
  }
  const Graph& graph() const { return renumbering_->graph(); }
  double steps_work() const { return steps_work_; }
  double step_work() const {
    return std::visit([](const auto& engine) { return engine.step_work(); }, *engine_);
  }
  Factor factor() const {
    return renumbering_->to_original(
        std::visit([](const auto& engine) { return engine.factor(); }, *engine_));
  }
  // The goal as a difference of bounds.
  double allowance() const { return goal_ * std::max(std::abs(residuals_.value), 1e-300); }

  int affordable_rank(bool double_precision, const Budget& budget) const {
    int rank = 0;
    while (rank < max_rank_ &&
           low_rank_bytes(original_, rank + kRowAlignment, double_precision) <= budget.memory()) {
      rank += kRowAlignment;
    }
    return std::min(rank, max_rank_);
  }

  bool allocate(const Budget& budget) {
    const int most_rank = affordable_rank(false, budget);
    if (most_rank == 0) return false;
    renumbering_.emplace(original_);
    if (start_ && start_->primal.rank > 0 && start_->primal.rank <= most_rank) {
      rank_ = start_->primal.rank;
      engine_.emplace(std::in_place_index<0>, graph(),
                      renumbering_->from_original(std::move(start_->primal)),
                      renumbering_->edges_from_original(std::move(start_->dual.off_diagonal)));
    } else {
      rank_ = std::min(kRowAlignment, most_rank);
      engine_.emplace(std::in_place_index<0>, graph(), rank_, seed_);
    }
    start_.reset();
    scales_.resize(graph().vertex_count());
    for (Vertex v = 0; v < graph().vertex_count(); ++v) scales_[v] = std::get<0>(*engine_).scale(v);
    return true;
  }

  bool use_double_precision(const Budget& budget) {
    if (engine_->index() == 1 || dual_.diagonal.empty()) return true;
    if (affordable_rank(true, budget) < rank_) return false;
    const Factor vectors = std::get<0>(*engine_).factor();
    engine_.emplace(std::in_place_index<1>, graph(), vectors, dual_.off_diagonal);
    apply_margin();
    return true;
  }

  void choose_goal(const ProvedInterval& interval, double tolerance) {
    if (interval.width() <= goal_) pass_goal();
    while (interval.width() <= stage_ && stage_ > tolerance) stage_ *= kGoalRatio;
    goal_ = stage_ < 3 * tolerance ? tolerance : stage_;
  }

  void pass_goal() {
    stage_ = goal_ * kGoalRatio;
    goal_steps_ = steps_;
  }

  // Steps for a slice of time, and returns whether the round is over.
  bool finish_round(const Budget& budget) {
    const auto count = static_cast<int>(
        std::min<double>(round_end_ - steps_, std::ceil(kSliceSeconds / step_work())));
    const double started = budget.elapsed_seconds();
    with_engine([&](auto& engine) { engine.step(count, steering_.dynamics(), budget); });
    steps_ += count;
    steps_work_ += count * step_work();
    steps_seconds_ += budget.elapsed_seconds() - started;
    return steps_ >= round_end_ && !budget.expired();
  }

  void estimate_dual(const Budget& budget) {
    with_engine([&](auto& engine) {
      dual_ = engine.step_and_estimate(steering_.dynamics(), budget);
      residuals_ = engine.residuals();
      prices_ = {};
      for (Vertex v = 0; v < graph().vertex_count(); ++v) {
        const double x = engine.x(v);
        dual_.diagonal[v] += margin_ * scales_[v];
        prices_.margin += scales_[v] * std::max(x * (1 - x), 1e-9);
        prices_.growth += (std::abs(dual_.diagonal[v]) + graph().weight(v)) * x;
        prices_.mean_diagonal += std::abs(dual_.diagonal[v]) / graph().vertex_count();
      }
    });
    steps_ += 1;
    steps_work_ += 2 * step_work();
    round_end_ = steps_ + std::max<std::int64_t>(kLeastStepsPerRound, steps_ / kRoundsPerDoubling);
  }

  // The lower bound loses in proportion to the violation.
  bool primal_is_due(const ProvedInterval& interval) const {
    if (steps_ >= 2 * primal_steps_) return true;
    const double gap = residuals_.value - interval.lower();
    return gap > kPrimalShare * allowance() &&
           loss_per_violation_ * residuals_.violation < kPrimalShare * allowance();
  }

  void prove_lower(ProvedInterval& interval, const Budget& budget) {
    const double loss = residuals_.value - interval.offer_primal(factor(), budget);
    loss_per_violation_ = loss / std::max(residuals_.violation, 1e-300);
    primal_steps_ = steps_;
  }

  double proof_work(ProvedInterval& interval, const Budget& budget) const {
    const double lanczos_products = 40 / std::sqrt(goal_);
    return interval.prover().cholesky_seconds(budget).value_or(
        lanczos_products * GraphMatrix::product_seconds(original_));
  }

  // What is left of the goal for a further shift of Q.
  double spare(ProvedInterval& interval, const Budget& budget) const {
    const double lanczos = interval.prover().cholesky_seconds(budget) ? 0 : kLanczosShare;
    return (1 - lanczos) * allowance() - (residuals_.value - interval.lower()) -
           margin_ * prices_.margin;
  }

  void prove_upper_if_due(ProvedInterval& interval, double tolerance, const Budget& budget) {
    const double cost = proof_work(interval, budget);
    const bool affordable = proofs_work_ + cost < kProofShare * steps_work();
    const double left = spare(interval, budget);
    const double shift = 0.9 * left / prices_.margin;
    if (left > 0 && residuals_.gradient < 1 * std::max(margin_, shift)) {
      if (goal_ > tolerance && !affordable) return pass_goal();
      if (steps_work() < next_attempt_) return;
      try_shift(interval, shift, allowance(), budget);
      next_attempt_ = steps_work() + std::min(3 * cost, std::max(cost, 0.1 * steps_work()));
    } else if (affordable && steps_ >= 2 * rough_steps_) {
      prove_roughly(interval, budget);
    }
  }

  // Proves what the present dual can give, however far that is from the goal.
  void prove_roughly(ProvedInterval& interval, const Budget& budget) {
    constexpr double kShiftRatio = 3;
    constexpr int kMostTries = 16;
    rough_steps_ = steps_;
    double shift = shift_per_gradient_ * std::max(residuals_.gradient, 1e-14);
    for (int tries = 0; tries < kMostTries && !budget.expired(); ++tries, shift *= kShiftRatio) {
      const double loss = (shift + margin_) * prices_.margin;
      if (std::isfinite(interval.upper()) && residuals_.value + loss >= interval.upper()) return;
      if (try_shift(interval, shift, std::max(loss, allowance()), budget)) {
        shift_per_gradient_ *= tries == 0 ? 1 / 1.5 : std::pow(kShiftRatio, std::min(tries, 2));
        return;
      }
    }
  }

  // Tries Q + shift·diag(scale). A Lanczos proof costs a share of `width` on top.
  bool try_shift(ProvedInterval& interval, double shift, double width, const Budget& budget) {
    double room = 0;
    if (!interval.prover().cholesky_seconds(budget)) {
      room = 0.9 * kLanczosShare * width / std::max(prices_.growth, width) * prices_.mean_diagonal;
    }
    DualEstimate shifted = dual_;
    for (std::size_t v = 0; v < scales_.size(); ++v) {
      shifted.diagonal[v] += shift * scales_[v] - room;
    }
    const double work_before = interval.work();
    const double started = budget.elapsed_seconds();
    const double bound =
        interval.try_dual(renumbering_->to_original(std::move(shifted)), room, budget);
    proofs_work_ += interval.work() - work_before;
    proof_seconds_ = std::max(proof_seconds_, budget.elapsed_seconds() - started);
    return std::isfinite(bound);
  }

  // Whether there is just time for two or three more proofs.
  bool is_last_chance(ProvedInterval& interval, const Budget& budget) const {
    if (!budget.has_deadline() || steps_ == 0) return false;
    const double slowness = steps_seconds_ / steps_work();
    const double proof = proof_seconds_ > 0 ? proof_seconds_ : proof_work(interval, budget);
    return budget.remaining_seconds() < std::min(2.5 * proof, budget.elapsed_seconds()) +
                                            slowness * (30 * step_work() + kSliceSeconds);
  }

  void escape(const Budget& budget) {
    const int most_rank = affordable_rank(engine_->index() == 1, budget);
    const EscapeRequest request{
        .threshold = std::min(0.05, 10 * residuals_.gradient),
        .penalty = steering_.dynamics().penalty,
        .products = static_cast<int>(std::min(1200.0, 36 * std::sqrt(1 + steps_ / 100.0))),
        .largest_rank = most_rank,
        .seed = derive_seed(seed_, steps_)};
    const EscapeOutcome outcome = with_engine([&](auto& engine) {
      const EscapeOutcome result = escape_saddle(graph(), dual_, request, engine, budget);
      rank_ = engine.rank();
      return result;
    });
    escape_work_ += request.products * GraphMatrix::product_seconds(graph());
    lowest_eigenvalue_ = outcome.lowest_eigenvalue;
    limit_.reset();
    if (outcome.needs_more_rank && most_rank < max_rank_) limit_ = ThetaStatus::memory_limit;
    if (outcome.needs_more_rank && most_rank == max_rank_ && rank_is_limited_) {
      limit_ = ThetaStatus::rank_limit;
    }
  }

  void set_margin(ProvedInterval& interval, const Budget& budget) {
    const double share = kMarginShare / (interval.prover().cholesky_seconds(budget) ? 1 : 2);
    margin_ = std::min(share * allowance() / prices_.margin, kLargestMarginPerGoal * goal_);
    apply_margin();
  }

  void apply_margin() {
    std::vector<double> margins = scales_;
    for (double& margin : margins) margin *= margin_;
    with_engine([&](auto& engine) { engine.set_margins(margins); });
  }

  std::optional<ThetaStatus> stall_status() const {
    const int growth = limit_ ? kStallGrowthAtRankLimit : kStallGrowth;
    if (steps_ <
        std::min<std::int64_t>(growth * (goal_steps_ + kStepsPerStallGrowth), kMostSteps)) {
      return std::nullopt;
    }
    return limit_.value_or(rank_is_limited_ && rank_ == max_rank_ ? ThetaStatus::rank_limit
                                                                  : ThetaStatus::stalled);
  }

  const Graph& original_;
  std::uint64_t seed_;
  int max_rank_;
  bool rank_is_limited_;
  std::optional<Iterate> start_;
  std::int64_t earlier_steps_ = 0;

  std::optional<Renumbering> renumbering_;
  std::optional<std::variant<AugmentedLagrangian<float>, AugmentedLagrangian<double>>> engine_;
  std::vector<double> scales_;
  int rank_ = 0;
  Steering steering_;
  double stage_ = kFirstGoal;
  double goal_ = kFirstGoal;
  double margin_ = 0;

  DualEstimate dual_;
  Residuals residuals_;
  Prices prices_;

  std::int64_t steps_ = 0;
  std::int64_t round_end_ = kLeastStepsPerRound;
  std::int64_t goal_steps_ = 0;
  std::int64_t primal_steps_ = 0;
  std::int64_t rough_steps_ = 50;
  double loss_per_violation_ = 0;
  double shift_per_gradient_ = 3;
  double next_attempt_ = 0;
  double lowest_eigenvalue_ = 0;
  std::optional<ThetaStatus> limit_;
  double steps_work_ = 0, escape_work_ = 0, proofs_work_ = 0;
  double steps_seconds_ = 0, proof_seconds_ = 0;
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
  const double steps = 30 / std::sqrt(std::clamp(tolerance, 1e-7, 1e-2));
  return {steps * AugmentedLagrangian<float>::step_work(vertices, arcs, rank),
          low_rank_bytes(graph, kRowAlignment, false)};
}

}  // namespace thetaset
