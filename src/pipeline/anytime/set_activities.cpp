// The activities that look for heavier sets: local search, and dives.

#include <algorithm>

#include "arithmetic/random.hpp"
#include "pipeline/anytime/activity.hpp"
#include "rounding/dive/dive.hpp"
#include "rounding/local_search/local_search.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// Of the searchers or dives that run side by side, so many count against a run's allowance. So a
// second thread saves time, and further ones, whose shorter runs would lose weight, add weight.
constexpr int kCountedRunners = 2;

// One searcher for each thread. They go their own ways, and the first gathers what they find.
class LocalSearchActivity final : public Activity {
 public:
  using Activity::Activity;

  // The rounding of the first patches gives a far better start than a greedy set.
  double claim() const override { return open_.awaits_patches(1) ? 0 : 1; }

  double advance(double work, const Budget& budget) override {
    if (team_.empty()) open_.new_sets.push_back(component_.set());
    team_.resize(std::max<std::size_t>(team_.size(), affordable_searchers(budget)));
    const int counted = std::min(static_cast<int>(team_.size()), kCountedRunners);
    const double before = team_[0] ? team_[0]->work() : 0;
    const double target = component_.unit().value_down(component_.bound());
    const std::uint64_t seed = derive_seed(options_.seed, component_.lineage().id);

    run_tasks(team_.size(), budget.threads(), [&](std::size_t k) {
      if (!team_[k]) team_[k].emplace(component_.graph(), derive_seed(seed, k));
      for (const auto& set : open_.new_sets) team_[k]->offer(set, budget);
      if (open_.focus) team_[k]->focus_on(*open_.focus);
      team_[k]->run(work / counted, target, budget);
    });
    open_.new_sets.clear();
    open_.focus.reset();
    for (std::size_t k = 1; k < team_.size(); ++k) team_[0]->offer(team_[k]->best(), budget);
    component_.offer_set(team_[0]->best());
    return std::max(counted * (team_[0]->work() - before), work);
  }

  double held_bytes() const override {
    return static_cast<double>(team_.size()) * kBytesPerItem * component_.size();
  }

 private:
  // What one searcher holds for each vertex and edge, and what all of them may.
  static constexpr double kBytesPerItem = 70;
  static constexpr double kShareOfMemory = 0.25;

  int affordable_searchers(const Budget& budget) const {
    const double fitting =
        kShareOfMemory * static_cast<double>(budget.memory()) / (kBytesPerItem * component_.size());
    return static_cast<int>(std::clamp<double>(fitting, 1, budget.threads()));
  }

  std::vector<std::optional<LocalSearch>> team_;
};

// Dives of growing effort. They win on meshes, and lose to the local search on random graphs.
class DiveActivity final : public Activity {
 public:
  using Activity::Activity;

  double claim() const override {
    if (open_.awaits_patches(kGenerationsFirst) || open_.is_racing_the_clock() ||
        affordable_effort() == 0)
      return 0;
    const double best = component_.unit().value_nearest(component_.weight());
    const bool keeps_up = dives_ == 0 || best_dive_ >= (1 - kCompetitiveLoss) * best;
    return (keeps_up ? kCompetitiveClaim : kLosingClaim) * (open_.is_local() ? kLocalFactor : 1);
  }

  double advance(double /*work*/, const Budget& budget) override {
    const double effort = affordable_effort();
    const int count = component_.size() < kSizeWorthThreads ? budget.threads() : 1;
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
      open_.hand_in(std::move(result.set));
    }
    dives_ += count;
    effort_ = std::min(kEffortGrowth * effort, kMostEffort);
    return std::min(count, kCountedRunners) * results[0].work;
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
  static constexpr double kLeastEffort = 0.025;
  static constexpr double kMostEffort = 10;
  // One dive may take this share of the work that is left.
  static constexpr double kLongestDive = 0.35;
  // On a local graph the rounding of the patches does the same job, so dives wait for that, and get
  // less.
  static constexpr int kGenerationsFirst = 2;
  static constexpr double kLocalFactor = 0.5;
  static constexpr double kLongestLocalDive = 0.1;
  // Under this size, one dive for each thread gains more than threads within a dive.
  static constexpr double kSizeWorthThreads = 2e5;

  // 0 if not even the quickest dive fits.
  double affordable_effort() const {
    const double most_work =
        (open_.is_local() ? kLongestLocalDive : kLongestDive) * open_.work_left();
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

std::unique_ptr<Activity> make_local_search_activity(OpenComponent& open) {
  return std::make_unique<LocalSearchActivity>(open);
}
std::unique_ptr<Activity> make_dive_activity(OpenComponent& open) {
  return std::make_unique<DiveActivity>(open);
}

}  // namespace thetaset
