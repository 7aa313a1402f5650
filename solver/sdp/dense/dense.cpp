#include "solver/sdp/dense/dense.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/sdp/dense/lapack.hpp"
#include "solver/sdp/dense/splitting.hpp"

namespace thetaset {
namespace {

// Twice the memory saves under a tenth of the steps.
constexpr int kAndersonMemory = 10;
constexpr int kLeastAndersonMemory = 2;
// Repairing the bounds costs about one step.
constexpr int kLeastStepsPerReview = 10;
// Later, the steps grow by a twelfth from one review to the next.
constexpr int kReviewsPerDoubling = 12;
// Single precision cannot take the residual much below this.
constexpr double kSinglePrecisionResidual = 3e-6;
// The acceleration works on changes of the residual. Where that is small and falls by only this
// share in a step, single precision drowns them.
constexpr double kNoisyResidual = 1e-4;
constexpr double kSlowDecay = 0.015;
// A proof on the way is worth its cost once it would narrow the interval this many times.
constexpr double kGainWorthProving = 10;
// An interrupt loses what is not proved, so less will do once the steps have cost this many proofs.
constexpr double kGainWorthProvingLate = 1.2;
constexpr double kWorkPerProof = 20;
// The method has stalled if the width has not halved while the steps tripled, and grew by this.
constexpr int kStallSteps = 500;
// Where the width falls only as 1 / steps, a tight tolerance would otherwise be chased for ever.
constexpr int kMostSplittingSteps = 20000;
// LAPACK counts its workspace in 32 bits.
constexpr Vertex kLargestDenseOrder = 46000;
// For the predicted cost. Random graphs take some 20 steps a digit, and degenerate ones ten times
// as many.
constexpr double kStepsPerDigit = 40;
// The repaired width must be this far inside the tolerance, since the proof widens it a little.
constexpr double kProvedShare = 0.98;

double splitting_step_seconds(double n, bool double_precision) {
  return (double_precision ? 1.7 : 1) * (1.1e-10 * n * n * n + 6e-8 * n * n + 1e-5);
}

double splitting_bytes(double n, int anderson_memory) {
  return n * n * (100 + 4 * anderson_memory);
}

class DenseMethod final : public SdpMethod {
 public:
  DenseMethod(const Graph& graph, const Iterate* start) : graph_(graph), bounds_(graph) {
    if (start != nullptr) start_ = *start;
    earlier_steps_ = start_ ? start_->iterations : 0;
  }

  std::optional<ThetaStatus> advance(ProvedInterval& interval, double tolerance,
                                     const Budget& budget) override {
    const std::optional<ThetaStatus> status = take_step(interval, tolerance, budget);
    return interval.width() <= tolerance ? std::nullopt : status;
  }

  Iterate iterate() const override {
    return start_ && bounds_.width() == 1 ? *start_ : bounds_.iterate(iterations());
  }
  std::int64_t iterations() const override { return earlier_steps_ + steps_; }
  int rank() const override { return splitting_ ? splitting_->rank() : 0; }
  Diagnostics diagnostics() const override {
    return splitting_ && steps_ > 0 ? splitting_->diagnostics() : Diagnostics{};
  }
  double work() const override { return step_work_ + bounds_.work(); }

 private:
  std::optional<ThetaStatus> take_step(ProvedInterval& interval, double tolerance,
                                       const Budget& budget) {
    if (!has_time_for_step(budget)) {
      if (steps_ > reviewed_steps_) review(tolerance, budget);
      bounds_.prove(interval, budget);
      return ThetaStatus::time_limit;
    }
    if (!splitting_ && !allocate(budget)) return ThetaStatus::memory_limit;
    const double started = budget.elapsed_seconds();
    if (!splitting_->step(budget)) {
      return budget.expired() ? std::nullopt : give_up_precision(interval, budget);
    }
    ++steps_;
    step_work_ += step_seconds();
    slowness_ += ((budget.elapsed_seconds() - started) / step_seconds() - slowness_) /
                 static_cast<double>(std::min<std::int64_t>(steps_, kLeastStepsPerReview));
    if (steps_ < next_review_) return std::nullopt;

    review(tolerance, budget);
    if (is_worth_proving(interval, tolerance)) {
      bounds_.prove(interval, budget);
      proved_work_ = step_work_;
    }
    if (has_stalled()) return give_up_precision(interval, budget);
    if (!splitting_->in_double_precision() && needs_double_precision()) {
      splitting_->use_double_precision();
    }
    splitting_->rebalance();
    return std::nullopt;
  }

  bool is_worth_proving(const ProvedInterval& interval, double tolerance) const {
    const bool is_overdue =
        step_work_ - proved_work_ >= kWorkPerProof * RepairedBounds::proof_seconds(graph_);
    const double gain = is_overdue ? kGainWorthProvingLate : kGainWorthProving;
    return interval.upper() == kInfinity ||
           bounds_.width(interval.lower()) <=
               std::max(kProvedShare * tolerance, interval.width() / gain);
  }

  double step_seconds() const {
    return splitting_step_seconds(graph_.vertex_count(),
                                  splitting_ && splitting_->in_double_precision());
  }

  // A step cannot be cut short, and is of no use without the time to prove its result.
  bool has_time_for_step(const Budget& budget) const {
    return slowness_ * (step_seconds() + RepairedBounds::update_seconds(graph_) +
                        RepairedBounds::proof_seconds(graph_)) <
           budget.remaining_seconds();
  }

  bool allocate(const Budget& budget) {
    if (graph_.vertex_count() > kLargestDenseOrder) return false;
    for (int memory = kAndersonMemory; memory >= kLeastAndersonMemory; --memory) {
      if (splitting_bytes(graph_.vertex_count(), memory) > budget.memory()) continue;
      splitting_.emplace(graph_, start_ ? &*start_ : nullptr, memory);
      return true;
    }
    return false;
  }

  void review(double tolerance, const Budget& budget) {
    bounds_.update(splitting_->point(), tolerance, budget);
    const double earlier = std::exchange(residual_, splitting_->relative_residual());
    residual_decay_ = std::log(earlier / residual_) / static_cast<double>(steps_ - reviewed_steps_);
    reviewed_steps_ = steps_;
    next_review_ =
        steps_ + std::max<std::int64_t>(kLeastStepsPerReview, steps_ / kReviewsPerDoubling);
    if (bounds_.width() < 1) start_.reset();
    if (bounds_.width() > 0 && bounds_.width() <= halved_width_ / 2) {
      halved_width_ = bounds_.width();
      halved_steps_ = steps_;
    }
  }

  bool needs_double_precision() const {
    return residual_ < kSinglePrecisionResidual ||
           (residual_ < kNoisyResidual && residual_decay_ < kSlowDecay);
  }

  bool has_stalled() const {
    return steps_ > std::min<std::int64_t>(3 * halved_steps_ + kStallSteps, kMostSplittingSteps);
  }

  // Goes on in double precision, or ends if that is in use already.
  std::optional<ThetaStatus> give_up_precision(ProvedInterval& interval, const Budget& budget) {
    if (splitting_->in_double_precision()) {
      bounds_.prove(interval, budget);
      return ThetaStatus::stalled;
    }
    splitting_->use_double_precision();
    halved_steps_ = std::max(halved_steps_, steps_ / 3);
    return std::nullopt;
  }

  const Graph& graph_;
  std::optional<Iterate> start_;
  std::optional<Splitting> splitting_;
  RepairedBounds bounds_;
  std::int64_t earlier_steps_ = 0;
  std::int64_t steps_ = 0;
  std::int64_t reviewed_steps_ = 0;
  std::int64_t next_review_ = kLeastStepsPerReview;
  std::int64_t halved_steps_ = 0;  // When the width last halved, and to what.
  double halved_width_ = 1;
  double residual_ = 1;  // At the last review, and its fall in each step before that.
  double residual_decay_ = 1;
  double step_work_ = 0;
  double proved_work_ = 0;  // step_work_ at the last proof.
  double slowness_ = 1;     // Real seconds for each nominal one. Only a deadline makes it matter.
};

}  // namespace

std::unique_ptr<SdpMethod> make_dense_method(const Graph& graph, const Iterate* start) {
  return std::make_unique<DenseMethod>(graph, start);
}

SdpCost dense_cost(const Graph& graph, double tolerance) {
  const double n = graph.vertex_count();
  const double digits = std::clamp(-std::log10(tolerance), 1.0, 12.0);
  const double step = splitting_step_seconds(n, tolerance < kSinglePrecisionResidual) +
                      RepairedBounds::update_seconds(graph) / kLeastStepsPerReview;
  return {kStepsPerDigit * digits * step, splitting_bytes(n, kAndersonMemory)};
}

}  // namespace thetaset
