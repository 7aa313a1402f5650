// The SDP bound, for as long as its digits can change the answer.

#include <algorithm>

#include "pipeline/anytime/activity.hpp"

namespace thetaset {
namespace {

class SdpActivity final : public Activity {
 public:
  explicit SdpActivity(OpenComponent& open) : Activity(open), bounds_(open.context.run.sdp()) {}
  ~SdpActivity() override {
    if (component_.is_solved()) bounds_.release(component_);
  }

  double claim() const override {
    if (!can_help()) return 0;
    return is_urgent() ? kUrgentClaim : kPolishingClaim;
  }

  bool deserves_overtime() const override {
    const SdpSolver* solver = bounds_.solver_if_any(component_);
    return is_urgent() && (solver == nullptr || solver->work() < overtime());
  }

  double advance(double work, const Budget& budget) override {
    SdpSolver& solver = bounds_.solver(component_);
    solver.interval().offer_lower(theta().lower);
    const double before = solver.work();
    while (can_help() && solver.work() < before + work && !budget.expired()) {
      solver.advance(goal(), budget);
      bounds_.publish(component_);
    }
    return solver.work() - before;
  }

 private:
  static constexpr double kUrgentClaim = 1;
  static constexpr double kPolishingClaim = 0.1;
  // Once the interval around θ is this share of the gap, more digits change little.
  static constexpr double kShareOfGap = 0.05;
  // Overtime, in nominal seconds: this much, or a few thousand steps of a large graph.
  static constexpr double kOvertime = 20;
  static constexpr double kOvertimePerItem = 3e-5;
  // With under so many vertices and edges for each vertex, a few steps beat the clique cover. Such
  // a start is worth it even if the first two digits would take a multiple of the work that is
  // left.
  static constexpr double kSparseSize = 20;
  static constexpr double kSparseAllowance = 5;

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

  bool can_help() const {
    const Units at_best = component_.rounded_bound(component_.unit().units_down(theta().lower));
    if (at_best >= component_.bound()) return false;
    const SdpSolver* solver = bounds_.solver_if_any(component_);
    if (solver != nullptr) return !solver->ended() && solver->interval().width() > goal();
    const bool is_sparse = component_.size() < kSparseSize * component_.graph().vertex_count();
    const double work = options_.time_limit ? open_.work_left() : overtime();
    return cheapest_sdp_cost(component_.graph(), 1e-2, UINT64_MAX).seconds <=
           (is_sparse ? kSparseAllowance : 1) * work;
  }

  SdpBounds& bounds_;
};

}  // namespace

std::unique_ptr<Activity> make_sdp_activity(OpenComponent& open) {
  return std::make_unique<SdpActivity>(open);
}

}  // namespace thetaset
