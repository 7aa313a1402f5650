// The SDP bound, for as long as its digits can change the answer.

#include <algorithm>

#include "pipeline/engine/activities/activities.hpp"
#include "pipeline/engine/activities/narrowing.hpp"

namespace thetaset {
namespace {

class SdpActivity final : public Activity {
 public:
  explicit SdpActivity(const OpenComponent& open)
      : Activity(open), bounds_(open.context.run.sdp()) {}
  ~SdpActivity() override {
    if (component_.is_solved() || !component_.cases().empty()) bounds_.release(component_);
  }

  double claim() const override {
    if (open_.awaits_patches(kGenerationsFirst) || open_.is_racing_the_clock() || !can_help())
      return 0;
    if (!is_urgent()) return kPolishingClaim;
    if (!open_.is_local) return kUrgentClaim;
    return is_likely_to_lead() ? kUrgentClaim : kLearningClaim;
  }

  bool deserves_overtime() const override {
    const SdpSolver* solver = bounds_.solver_if_any(component_);
    return claim() == kUrgentClaim && (solver == nullptr || solver->work() < overtime());
  }

  int useful_threads() const override { return threads_by_size(kSizePerThread); }
  double least_work() const override { return step_work_; }

  double advance(double work, const Budget& budget, Findings& found) override {
    SdpSolver& solver = bounds_.solver(component_);
    solver.interval().offer_lower(theta().lower);
    const double before = solver.work();
    while (can_help() && solver.work() < before + work && !budget.expired()) {
      const double start = solver.work();
      solver.advance(goal(), budget);
      step_work_ = std::min(step_work_, solver.work() - start);
    }
    found.bound = bounds_.bound_on_sets(component_);
    found.sdp = {theta().lower, open_.board.sdp.dual};
    if (!found.sdp->dual && solver.interval().width() <= kWidthWorthRounding) {
      found.sdp->dual = std::make_shared<const Dual>(solver.interval().dual());
    }
    // It can never beat the bound that the component has now, so its memory serves others better.
    const bool leads = found.bound && found.bound->value < component_.cover_bound().value &&
                       component_.rounded_bound(found.bound->value) <= component_.bound();
    if (cannot_win() && !leads && options_.checkpoint.empty()) bounds_.release(component_);
    return solver.work() - before;
  }

  std::optional<BranchAdvice> advise_branch() const override {
    const auto bound = bounds_.bound_on_sets(component_);
    if (!bound || can_help() || component_.rounded_bound(bound->value) > component_.bound() ||
        component_.rounded_bound(component_.cover_bound().value) <= component_.bound()) {
      return std::nullopt;
    }
    const SdpSolver& solver = *bounds_.solver_if_any(component_);
    const double unit = component_.unit().value_up(1);
    const auto choose = [this, &solver] {
      const std::vector<double> x = solver.interval().x();
      return most_doubtful(component_.graph(), {x.begin(), x.end()}, {});
    };
    return BranchAdvice{solver.interval().upper() / unit, solver.work(), true, choose};
  }

  void hand_down(const Component& child, std::span<const Vertex> origins) const override {
    const SdpSolver* solver = bounds_.solver_if_any(component_);
    if (solver == nullptr) return;
    const Iterate iterate = solver->iterate();
    if (!fits(component_.graph(), iterate)) return;
    bounds_.solver(child).start_from(
        inherited(iterate, component_.graph(), child.graph(), origins));
  }

 private:
  // With this claim it has over half of the time, so its bound comes within twice its own time.
  static constexpr double kUrgentClaim = 3;
  // On a local graph it waits for the quick generations of patches. It then needs only to learn
  // whether it can beat them: a lower bound on θ above their bound ends it.
  static constexpr int kGenerationsFirst = 2;
  static constexpr double kLearningClaim = 0.4;
  // Its lower bound converges first, so θ is guessed to lie at this share of the interval.
  static constexpr double kLikelyPlace = 0.3;
  static constexpr double kPolishingClaim = 0.1;
  // Once the interval around θ is this share of the gap, more digits change little.
  static constexpr double kShareOfGap = 0.05;
  // Overtime, in nominal seconds: this much, or a few thousand steps of a large graph.
  static constexpr double kOvertime = 20;
  static constexpr double kOvertimePerItem = 3e-5;
  // The first bound that beats the cover comes about half way to two digits. So a start is worth it
  // if those take this multiple of the work that is left. Beyond the caches, steps take longer.
  static constexpr double kAllowance = 2;
  static constexpr double kLargeAllowance = 0.7;
  static constexpr Vertex kLeastLargeVertices = 50'000;
  // To beat patches it needs three or four digits, which take many times as long as two.
  static constexpr double kLocalAllowance = 0.05;

  // A rougher dual ranks the vertices no better than a dive does.
  static constexpr double kWidthWorthRounding = 1e-3;
  // On smaller graphs a second thread gains less than it does in another activity.
  static constexpr double kSizePerThread = 1e4;
  static constexpr double kFirstStepWorkPerItem = 3e-7;

  Interval theta() const { return bounds_.theta(component_); }

  double overtime() const {
    return std::max(kOvertime / open_.context.open_size, kOvertimePerItem) * component_.size();
  }

  // A bound on θ under this proves the set optimal, or as good as that.
  double closing_bound() const {
    const WeightUnit& unit = component_.unit();
    return std::max(unit.value_down(component_.weight() + component_.weight_step()),
                    unit.value_down(component_.weight()) * (1 + kFinishedGap));
  }
  bool may_close() const { return theta().lower < closing_bound(); }

  // The width to aim at: just enough to close the gap, if θ may be that low.
  double goal() const {
    return may_close() ? 0.95 * (1 - theta().lower / closing_bound()) : options_.tolerance;
  }

  bool is_urgent() const {
    const Interval interval = theta();
    const double gap = interval.upper - component_.unit().value_down(component_.weight());
    return may_close() || interval.upper - interval.lower > kShareOfGap * gap;
  }

  bool is_likely_to_lead() const {
    const Interval interval = theta();
    const double guess = interval.lower + kLikelyPlace * (interval.upper - interval.lower);
    const SdpSolver* solver = bounds_.solver_if_any(component_);
    return solver != nullptr && solver->interval().width() < 1 &&
           guess < component_.unit().value_down(component_.bound());
  }

  bool cannot_win() const {
    const Units at_most = component_.rounded_bound(component_.unit().units_down(theta().upper));
    const Units at_best = component_.rounded_bound(component_.unit().units_down(theta().lower));
    return at_best >= std::min(component_.bound(), at_most);
  }

  bool can_help() const {
    if (cannot_win()) return false;
    const SdpSolver* solver = bounds_.solver_if_any(component_);
    if (solver != nullptr) return !solver->ended() && solver->interval().width() > goal();
    const double work = options_.time_limit ? open_.work_left() : overtime();
    const bool is_large =
        options_.time_limit && component_.graph().vertex_count() >= kLeastLargeVertices;
    const double allowance =
        open_.is_local ? kLocalAllowance : (is_large ? kLargeAllowance : kAllowance);
    return cheapest_sdp_cost(component_.graph(), 1e-2, UINT64_MAX).seconds <= allowance * work;
  }

  SdpBounds& bounds_;
  double step_work_ = kFirstStepWorkPerItem * component_.size();
};

}  // namespace

std::unique_ptr<Activity> make_sdp_activity(const OpenComponent& open) {
  return std::make_unique<SdpActivity>(open);
}

}  // namespace thetaset
