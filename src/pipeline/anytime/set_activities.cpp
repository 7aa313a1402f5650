#include <algorithm>

#include "arithmetic/random.hpp"
#include "pipeline/anytime/activity.hpp"
#include "rounding/dive/dive.hpp"
#include "rounding/local_search/local_search.hpp"
#include "rounding/vfa/vfa_rounding.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// Of the searchers or dives that run side by side, so many count against a run's allowance. So a
// second thread saves time, and further ones, whose shorter runs would lose weight, add weight.
constexpr int kCountedRunners = 2;

// One searcher for each thread. They go their own ways, and the first gathers what they find.
class LocalSearchActivity final : public Activity {
 public:
  explicit LocalSearchActivity(Workshop& workshop)
      : workshop_(workshop), teams_(workshop.new_sets.size()) {}

  std::string_view name() const override { return "local-search"; }
  double share(const Component& /*component*/) const override { return 1; }

  double work_on(Component& component, double work, const Budget& budget) override {
    Team& team = teams_[component.index()];
    auto& new_sets = workshop_.new_sets[component.index()];
    if (team.empty()) new_sets.push_back(component.set());
    team.resize(std::max<std::size_t>(team.size(), affordable_searchers(component, budget)));
    const int counted = std::min(static_cast<int>(team.size()), kCountedRunners);
    const double before = team[0] ? team[0]->work() : 0;
    const double target = workshop_.unit.value_down(component.bound());

    run_tasks(team.size(), budget.threads(), [&](std::size_t k) {
      if (!team[k]) team[k].emplace(component.graph(), seed_of(component, k));
      for (const auto& set : new_sets) team[k]->offer(set, budget);
      team[k]->run(work / counted, target, budget);
    });
    new_sets.clear();
    for (std::size_t k = 1; k < team.size(); ++k) team[0]->offer(team[k]->best(), budget);
    component.offer_set(team[0]->best());
    return std::max(counted * (team[0]->work() - before), work);
  }

  double held_bytes(const Component& component) const override {
    return static_cast<double>(teams_[component.index()].size()) * kBytesPerItem * component.size();
  }

  void forget(Component& component) override { teams_[component.index()].clear(); }

 private:
  using Team = std::vector<std::optional<LocalSearch>>;
  static constexpr double kBytesPerItem = 70;

  static int affordable_searchers(const Component& component, const Budget& budget) {
    constexpr double kShareOfMemory = 0.25;
    const double fitting =
        kShareOfMemory * static_cast<double>(budget.memory()) / (kBytesPerItem * component.size());
    return static_cast<int>(std::clamp<double>(fitting, 1, budget.threads()));
  }

  std::uint64_t seed_of(const Component& component, std::size_t searcher) const {
    return derive_seed(derive_seed(workshop_.options.seed, component.index()), searcher);
  }

  Workshop& workshop_;
  std::vector<Team> teams_;
};

// Dives of growing effort. They win on meshes, and lose to the local search on random graphs.
class DiveActivity final : public Activity {
 public:
  explicit DiveActivity(Workshop& workshop)
      : workshop_(workshop), records_(workshop.new_sets.size()) {}

  std::string_view name() const override { return "dive"; }

  double share(const Component& component) const override {
    const Record& record = records_[component.index()];
    if (effort_for(component) == 0) return 0;
    const double best = workshop_.unit.value_nearest(component.weight());
    const bool keeps_up = record.dives == 0 || record.best >= (1 - kCompetitiveLoss) * best;
    return keeps_up ? kCompetitiveShare : kLosingShare;
  }

  double work_on(Component& component, double /*work*/, const Budget& budget) override {
    Record& record = records_[component.index()];
    const double effort = effort_for(component);
    const int count = component.size() < kSizeWorthThreads ? budget.threads() : 1;
    const Budget each =
        count == 1 ? budget : budget.with_threads(1).with_memory(budget.memory() / count);
    std::vector<RoundedSet> results(count);
    run_tasks(count, count, [&](std::size_t k) {
      const auto seed = derive_seed(~workshop_.options.seed + component.index(), record.dives + k);
      results[k] = dive(component.graph(), effort, seed, each);
    });
    for (RoundedSet& result : results) {
      const Units weight = sum_over(component.weights(), result.set);
      record.best = std::max(record.best, workshop_.unit.value_nearest(weight));
      workshop_.hand_in(component, std::move(result.set));
    }
    record.dives += count;
    record.effort = std::min(kEffortGrowth * effort, kMostEffort);
    return std::min(count, kCountedRunners) * results[0].work;
  }

 private:
  static constexpr double kCompetitiveLoss = 0.002;
  static constexpr double kCompetitiveShare = 1;
  static constexpr double kLosingShare = 0.1;
  static constexpr double kFirstEffort = 0.5;
  static constexpr double kEffortGrowth = 1.6;
  static constexpr double kLeastEffort = 0.025;
  static constexpr double kMostEffort = 10;
  // One dive may take this share of the work that is left.
  static constexpr double kLongestDive = 0.35;
  // Under this size, one dive for each thread gains more than threads within a dive.
  static constexpr double kSizeWorthThreads = 2e5;

  struct Record {
    int dives = 0;
    double effort = kFirstEffort;
    double best = 0;
  };

  // 0 if not even the quickest dive fits.
  double effort_for(const Component& component) const {
    const double most_work = kLongestDive * workshop_.work_left_for(component);
    double effort = records_[component.index()].effort;
    while (effort >= kLeastEffort && predicted_dive_work(component.graph(), effort) > most_work) {
      effort /= kEffortGrowth;
    }
    return effort >= kLeastEffort ? effort : 0;
  }

  Workshop& workshop_;
  std::vector<Record> records_;
};

// Algorithm 3, once, where it is quick and the SDP is accurate. It is at its best near perfection.
class VfaActivity final : public Activity {
 public:
  explicit VfaActivity(Workshop& workshop) : workshop_(workshop), done_(workshop.new_sets.size()) {}

  std::string_view name() const override { return "vfa"; }

  double share(const Component& component) const override {
    constexpr Vertex kMostVertices = 600;
    constexpr double kUsefulWidth = 1e-3;
    const SdpSolver* sdp = component.sdp_if_any();
    const bool is_ready = sdp != nullptr && sdp->interval().width() <= kUsefulWidth;
    const bool is_quick = component.graph().vertex_count() <= kMostVertices;
    return is_ready && is_quick && done_[component.index()] == 0 ? 1 : 0;
  }

  double work_on(Component& component, double /*work*/, const Budget& budget) override {
    RoundedSet rounded = round_with_vfa(component.graph(), component.sdp().interval().dual(),
                                        workshop_.options, budget);
    workshop_.hand_in(component, std::move(rounded.set));
    done_[component.index()] = 1;
    return rounded.work;
  }

 private:
  Workshop& workshop_;
  std::vector<char> done_;  // Not bits: threads write neighbouring entries.
};

}  // namespace

std::unique_ptr<Activity> make_local_search_activity(Workshop& workshop) {
  return std::make_unique<LocalSearchActivity>(workshop);
}
std::unique_ptr<Activity> make_dive_activity(Workshop& workshop) {
  return std::make_unique<DiveActivity>(workshop);
}
std::unique_ptr<Activity> make_vfa_activity(Workshop& workshop) {
  return std::make_unique<VfaActivity>(workshop);
}

}  // namespace thetaset
