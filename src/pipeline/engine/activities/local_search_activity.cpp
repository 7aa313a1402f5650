// The local searches: a whole team on one set where the component is large, and a searcher on each
// thread where it is not.

#include <algorithm>

#include "arithmetic/random.hpp"
#include "pipeline/engine/activities/activities.hpp"
#include "rounding/local_search/local_search.hpp"
#include "rounding/local_search/team_search.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// From this size on, a searcher of its own would spend a run on its first few cycles.
bool suits_a_team(const Component& component) {
  constexpr Vertex kLeastTeamVertices = 30'000;
  return component.graph().vertex_count() >= kLeastTeamVertices;
}

class TeamSearchActivity final : public Activity {
 public:
  using Activity::Activity;

  // The first sweeps bring nearly all of the gain, and the first patches then need the time more.
  double claim() const override {
    if (!suits_a_team(component_) || !fits_memory_) return 0;
    return search_ && open_.awaits_patches(1) ? kClaimBesideFirstPatches : 1;
  }
  int useful_threads() const override { return threads_by_size(kSizePerThread); }
  double held_bytes() const override { return search_ ? TeamSearch::bytes(component_.graph()) : 0; }

  double advance(double work, const Budget& budget, Findings& found) override {
    const double before = search_ ? search_->work() : 0;
    if (!search_) {
      fits_memory_ = TeamSearch::bytes(component_.graph()) <= static_cast<double>(budget.memory());
      if (!fits_memory_) return 0;
      search_.emplace(component_.graph(), component_.weights(),
                      derive_seed(options_.seed, component_.lineage().id), budget.threads());
    }
    for (const auto& set : open_.board.new_sets) search_->offer(set, budget);
    if (search_->best_weight() < component_.weight()) search_->offer(component_.set(), budget);
    search_->run(work, budget);
    found.has_read_sets = true;
    if (search_->best_weight() > component_.weight()) found.best_set = search_->best();
    return search_->work() - before;
  }

 private:
  static constexpr double kClaimBesideFirstPatches = 0.3;
  // A thread's share of a sweep must outlast the four barriers.
  static constexpr double kSizePerThread = 5e4;

  std::optional<TeamSearch> search_;
  bool fits_memory_ = true;
};

// The searchers go their own ways, and the first gathers what they find.
class LocalSearchActivity final : public Activity {
 public:
  using Activity::Activity;

  // The rounding of the first patches soon gives a far better start than a greedy set.
  double claim() const override {
    return suits_a_team(component_) || open_.awaits_patches(1) ? 0 : 1;
  }
  int useful_threads() const override { return open_.context.threads(); }

  double advance(double work, const Budget& budget, Findings& found) override {
    searchers_.resize(
        std::min(std::max<int>(searchers_.size(), budget.threads()), affordable(budget)));
    const int count = std::min<int>(searchers_.size(), budget.threads());
    const double target = component_.unit().value_down(component_.bound());
    std::vector<double> done(count);
    run_tasks(count, count, [&](std::size_t k) {
      LocalSearch& searcher = caught_up_searcher(k, budget);
      const double before = searcher.work();
      searcher.run(work / count, target, budget);
      done[k] = searcher.work() - before;
    });
    for (int k = 1; k < count; ++k) searchers_[0]->offer(searchers_[k]->best(), budget);
    found.has_read_sets = true;
    found.best_set = searchers_[0]->best();
    return std::max(count * done[0], work);
  }

  double held_bytes() const override {
    return static_cast<double>(searchers_.size()) * kBytesPerItem * component_.size();
  }

 private:
  // What one searcher holds for each vertex and edge, and what all of them may.
  static constexpr double kBytesPerItem = 70;
  static constexpr double kShareOfMemory = 0.25;

  int affordable(const Budget& budget) const {
    const double fitting =
        kShareOfMemory * static_cast<double>(budget.memory()) / (kBytesPerItem * component_.size());
    return static_cast<int>(std::clamp<double>(fitting, 1, open_.context.threads()));
  }

  LocalSearch& caught_up_searcher(std::size_t k, const Budget& budget) {
    std::optional<LocalSearch>& searcher = searchers_[k];
    if (!searcher) {
      searcher.emplace(component_.graph(),
                       derive_seed(derive_seed(options_.seed, component_.lineage().id), k));
      searcher->offer(component_.set(), budget);
    }
    for (const auto& set : open_.board.new_sets) searcher->offer(set, budget);
    if (open_.board.focus) searcher->focus_on(*open_.board.focus);
    return *searcher;
  }

  std::vector<std::optional<LocalSearch>> searchers_;
};

}  // namespace

std::unique_ptr<Activity> make_team_search_activity(const OpenComponent& open) {
  return std::make_unique<TeamSearchActivity>(open);
}

std::unique_ptr<Activity> make_local_search_activity(const OpenComponent& open) {
  return std::make_unique<LocalSearchActivity>(open);
}

}  // namespace thetaset
