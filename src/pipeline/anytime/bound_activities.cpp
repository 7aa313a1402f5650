#include <algorithm>

#include "arithmetic/directed.hpp"
#include "arithmetic/random.hpp"
#include "pipeline/anytime/activity.hpp"
#include "solver/search/search.hpp"

namespace thetaset {
namespace {

// The SDP, for as long as its digits can change the answer.
class SdpActivity final : public Activity {
 public:
  explicit SdpActivity(Workshop& workshop) : workshop_(workshop) {}

  std::string_view name() const override { return "sdp"; }

  double share(const Component& component) const override {
    if (!can_help(component)) return 0;
    return is_urgent(component) ? kUrgentShare : kPolishingShare;
  }

  bool deserves_overtime(const Component& component) const override {
    const SdpSolver* sdp = component.sdp_if_any();
    return is_urgent(component) && (sdp == nullptr || sdp->work() < overtime_for(component));
  }

  double work_on(Component& component, double work, const Budget& budget) override {
    SdpSolver& sdp = component.sdp();
    sdp.interval().offer_lower(component.theta().lower);
    const double before = sdp.work();
    while (can_help(component) && sdp.work() < before + work && !budget.expired()) {
      sdp.advance(goal(component), budget);
    }
    return sdp.work() - before;
  }

  void forget(Component& component) override { component.release_sdp(); }

 private:
  static constexpr double kUrgentShare = 1;
  static constexpr double kPolishingShare = 0.1;
  // Once the interval around θ is this share of the gap, more digits change little.
  static constexpr double kShareOfGap = 0.05;
  // Overtime, in nominal seconds: this much, or a few thousand steps of a large graph.
  static constexpr double kOvertime = 20;
  static constexpr double kOvertimePerItem = 3e-5;

  double overtime_for(const Component& component) const {
    return std::max(kOvertime / workshop_.open_size, kOvertimePerItem) * component.size();
  }

  // A bound on θ under this proves the set optimal, or as good as that.
  double closing_bound(const Component& component) const {
    const double weight = workshop_.unit.value_down(component.weight());
    return std::max(workshop_.unit.value_down(component.weight() + component.weight_step()),
                    weight * (1 + kFinishedGap));
  }
  bool may_close(const Component& component) const {
    return component.theta().lower < closing_bound(component);
  }

  double goal(const Component& component) const {
    if (!may_close(component)) return workshop_.options.tolerance;
    return 0.95 * (1 - component.theta().lower / closing_bound(component));
  }

  bool is_urgent(const Component& component) const {
    const Interval theta = component.theta();
    const double gap = theta.upper - workshop_.unit.value_down(component.weight());
    return may_close(component) || theta.upper - theta.lower > kShareOfGap * gap;
  }

  bool can_help(const Component& component) const {
    if (component.bound_from(component.theta().lower) >= component.bound()) return false;
    const SdpSolver* sdp = component.sdp_if_any();
    if (sdp != nullptr) return !sdp->ended() && sdp->interval().width() > goal(component);
    // A start is wasted unless it beats the cover. On sparse graphs that takes only a few steps.
    const bool is_sparse = component.size() < 20.0 * component.graph().vertex_count();
    const double work =
        workshop_.options.time_limit ? workshop_.work_left_for(component) : overtime_for(component);
    return cheapest_sdp_cost(component.graph(), 1e-2, UINT64_MAX).seconds <=
           (is_sparse ? 5 : 1) * work;
  }

  Workshop& workshop_;
};

// Branch and bound, in earnest only where it is predicted to finish.
class SearchActivity final : public Activity {
 public:
  explicit SearchActivity(Workshop& workshop)
      : workshop_(workshop), attempts_(workshop.new_sets.size()) {}

  std::string_view name() const override { return "search"; }

  double share(const Component& component) const override {
    const Attempt& attempt = attempts_[component.index()];
    if (component.graph().vertex_count() > kMostSearchVertices || attempt.given_up) return 0;
    if (is_promising(component)) return kPromisingShare;
    return is_dense(component) ? kSamplingShare : kProbingShare;
  }

  bool deserves_overtime(const Component& component) const override {
    const Attempt& attempt = attempts_[component.index()];
    return attempt.search && attempt.work_left + attempt.search->work() < kOvertime;
  }

  double work_on(Component& component, double work, const Budget& budget) override {
    Attempt& attempt = attempts_[component.index()];
    const double before = attempt.search ? attempt.search->work() : 0;
    if (!attempt.search) {
      attempt.given_up = Search::bytes(component.graph()) > kShareOfMemory * budget.memory();
      if (attempt.given_up) return 0;
      attempt.search.emplace(component.graph(), component.weights(), workshop_.options.certify);
    }
    Search& search = *attempt.search;
    search.offer(component.set());
    if (is_dense(component) && !is_promising(component)) {
      search.sample(work, derive_seed(workshop_.options.seed, ++attempt.samplings), budget);
    } else {
      search.run(work, budget);
    }
    if (search.best_weight() > component.weight()) workshop_.hand_in(component, search.best_set());
    attempt.work_left = search.estimate_work_left();
    if (search.complete()) {
      attempt.given_up = !component.close_by_search(search.take_tree(), workshop_.options.certify);
    }
    return search.work() - before;
  }

  double held_bytes(const Component& component) const override {
    return attempts_[component.index()].search ? Search::bytes(component.graph()) : 0;
  }

  void forget(Component& component) override { attempts_[component.index()].search.reset(); }

 private:
  static constexpr double kPromisingShare = 4;
  static constexpr double kSamplingShare = 0.5;
  static constexpr double kProbingShare = 0.02;
  static constexpr double kOvertime = 5;
  static constexpr double kShareOfMemory = 0.25;
  // From this density, greedy sets are short enough for sampling to find a hidden one.
  static constexpr double kSamplingDensity = 0.15;

  struct Attempt {
    std::optional<Search> search;
    double work_left = kInfinity;
    std::uint64_t samplings = 0;
    bool given_up = false;
  };

  static bool is_dense(const Component& component) {
    const double n = component.graph().vertex_count();
    return static_cast<double>(component.graph().edge_count()) >= kSamplingDensity * n * n / 2;
  }

  bool is_promising(const Component& component) const {
    const double work = workshop_.options.time_limit ? workshop_.work_left : kOvertime;
    return attempts_[component.index()].work_left <= work;
  }

  Workshop& workshop_;
  std::vector<Attempt> attempts_;
};

}  // namespace

std::unique_ptr<Activity> make_sdp_activity(Workshop& workshop) {
  return std::make_unique<SdpActivity>(workshop);
}
std::unique_ptr<Activity> make_search_activity(Workshop& workshop) {
  return std::make_unique<SearchActivity>(workshop);
}

}  // namespace thetaset
