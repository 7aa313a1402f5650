// Dives of growing effort. They win on meshes, and lose to the local search on random graphs.

#include <algorithm>

#include "arithmetic/random.hpp"
#include "pipeline/engine/activities/activities.hpp"
#include "rounding/dive/dive.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

class DiveActivity final : public Activity {
 public:
  using Activity::Activity;

  double claim() const override {
    if (open_.awaits_patches(kGenerationsFirst) || open_.is_racing_the_clock() ||
        affordable_effort() == 0)
      return 0;
    const double best = component_.unit().value_nearest(component_.weight());
    const bool keeps_up = dives_ == 0 || best_dive_ >= (1 - kCompetitiveLoss) * best;
    return (keeps_up ? kCompetitiveClaim : kLosingClaim) *
           (is_second_best() ? kSecondBestFactor : 1);
  }

  int useful_threads() const override { return open_.context.threads(); }
  double least_work() const override {
    return side_by_side(useful_threads()) *
           predicted_dive_work(component_.graph(), affordable_effort());
  }

  double advance(double /*work*/, const Budget& budget, Findings& found) override {
    const double effort = affordable_effort();
    const int count = side_by_side(budget.threads());
    const Budget each =
        count == 1 ? budget : budget.with_threads(1).with_memory(budget.memory() / count);
    std::vector<RoundedSet> results(count);
    run_tasks(count, count, [&](std::size_t k) {
      const auto seed = derive_seed(~options_.seed + component_.lineage().id, dives_ + k);
      results[k] = dive(component_.graph(), effort, seed, each);
    });
    for (RoundedSet& result : results) {
      const Units weight = sum_over(component_.weights(), result.set);
      best_dive_ = std::max(best_dive_, component_.unit().value_nearest(weight));
      found.sets.push_back(std::move(result.set));
    }
    dives_ += count;
    effort_ = std::min(kEffortGrowth * effort, kMostEffort);
    return count * results[0].work;
  }

 private:
  // A dive that comes this close to the best set is likely to beat it in places, which
  // recombination then keeps.
  static constexpr double kCompetitiveLoss = 0.002;
  static constexpr double kCompetitiveClaim = 1;
  static constexpr double kLosingClaim = 0.1;
  // The efforts grow geometrically, so the earlier dives together cost about as much as the last.
  static constexpr double kFirstEffort = 0.5;
  static constexpr double kEffortGrowth = 1.6;
  static constexpr double kLeastEffort = 0.1;
  static constexpr double kMostEffort = 10;
  // One dive may take this share of the work that is left.
  static constexpr double kLongestDive = 0.2;
  // On a local graph the rounding of the patches does the same job, so dives wait for that, and get
  // less. So they do on a large graph, where a team's search gains more.
  static constexpr int kGenerationsFirst = 2;
  static constexpr double kSecondBestFactor = 0.5;
  static constexpr double kLongestSecondBestDive = 0.1;
  // Under this size, one dive for each thread gains more than threads within a dive.
  static constexpr double kSizeWorthThreads = 2e5;

  bool is_second_best() const { return open_.is_local || component_.size() >= kSizeWorthThreads; }

  int side_by_side(int threads) const {
    return component_.size() < kSizeWorthThreads ? threads : 1;
  }

  // 0 if not even the quickest dive fits.
  double affordable_effort() const {
    const double most_work =
        (is_second_best() ? kLongestSecondBestDive : kLongestDive) * open_.work_left();
    double effort = effort_;
    while (effort >= kLeastEffort && predicted_dive_work(component_.graph(), effort) > most_work) {
      effort /= kEffortGrowth;
    }
    return effort >= kLeastEffort ? effort : 0;
  }

  int dives_ = 0;
  double effort_ = kFirstEffort;
  double best_dive_ = 0;
};

}  // namespace

std::unique_ptr<Activity> make_dive_activity(const OpenComponent& open) {
  return std::make_unique<DiveActivity>(open);
}

}  // namespace thetaset
