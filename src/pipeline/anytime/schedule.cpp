#include "pipeline/anytime/schedule.hpp"

#include <algorithm>
#include <numeric>

#include "arithmetic/directed.hpp"
#include "pipeline/anytime/activity.hpp"
#include "rounding/dive/dive.hpp"
#include "solver/search/search.hpp"

namespace thetaset {
namespace {

// Components up to this size are first searched, for this much work a vertex.
constexpr Vertex kTinyVertices = 150;
constexpr double kTinyWorkPerVertex = 2e-5;

// The work of a run without a time limit: this much for each vertex and edge, within these limits,
// and at least what a few dives take.
constexpr double kUsualWorkPerItem = 2e-4;
constexpr double kLeastUsualWork = 0.3;
constexpr double kMostUsualWork = 12;
constexpr double kUsualDives = 4;

// Rounds start short, so that an easy graph is soon done, and grow with the run.
constexpr double kRoundShareOfRun = 0.1;
constexpr double kShortestRound = 0.002;
constexpr double kLongestRound = 0.2;
// The shortest round for each vertex and edge, so that the work around it stays small.
constexpr double kRoundPerItem = 3e-7;

void search_tiny_components(Run& run, bool certify) {
  const auto tiny = run.parts().components_where([](const Component& component) {
    return !component.is_solved() && component.graph().vertex_count() <= kTinyVertices;
  });
  if (tiny.empty()) return;
  run.parts().work_on(tiny, run.budget(), [&](Component& component, const Budget& budget) {
    if (budget.expired()) return;
    SearchResult found =
        search(component.graph(), component.weights(), component.set(),
               kTinyWorkPerVertex * component.graph().vertex_count(), certify, budget);
    component.offer_set(std::move(found.set));
    if (found.complete) component.close_by_search(std::move(found.tree), certify);
  });
  run.end_round("search");
}

// An activity with its accounts.
struct Contender {
  std::unique_ptr<Activity> activity;
  // The time that it has had, each round divided by its share then. The least goes next.
  double turn = 0;
  // For each component, the work that it is owed; negative after a long step.
  std::vector<double> credits;
};

class Schedule {
 public:
  Schedule(Run& run, const SolveOptions& options)
      : run_(run),
        budget_(run.budget()),
        workshop_{.options = options, .unit = run.parts().unit()},
        open_(run.parts().components().begin(), run.parts().components().end()) {
    workshop_.new_sets.resize(open_.size());
    for (const auto make : {make_local_search_activity, make_dive_activity, make_search_activity,
                            make_sdp_activity, make_vfa_activity}) {
      contenders_.push_back({make(workshop_), 0, std::vector<double>(open_.size())});
    }
    drop_finished();
    usual_work_ = usual_work();
  }

  void run() {
    while (!open_.empty() && !budget_.expired()) {
      workshop_.work_left = work_left();
      Contender* next = choose();
      if (next == nullptr) return;
      give_round(*next);
      drop_finished();
      run_.end_round(next->activity->name());
    }
  }

 private:
  double usual_work() const {
    double dives = 0;
    for (const Component* component : open_) dives += predicted_dive_work(component->graph(), 0.5);
    return std::max(
        std::clamp(kUsualWorkPerItem * workshop_.open_size, kLeastUsualWork, kMostUsualWork),
        kUsualDives * dives);
  }

  double work_left() const {
    constexpr double kEndless = 1e9;
    if (budget_.has_deadline()) return std::min(budget_.remaining_seconds(), kEndless);
    return std::max(usual_work_ - spent_, 0.0);
  }

  // The activity's claim on a component, in proportion to that component's size.
  double claim(const Activity& activity, const Component& component) const {
    const bool is_overtime = !budget_.has_deadline() && spent_ >= usual_work_;
    if (is_overtime && !activity.deserves_overtime(component)) return 0;
    return activity.share(component) * component.size() / workshop_.open_size;
  }

  Contender* choose() {
    Contender* next = nullptr;
    for (Contender& contender : contenders_) {
      const bool has_claim = std::ranges::any_of(open_, [&](const Component* component) {
        return claim(*contender.activity, *component) > 0;
      });
      if (!has_claim) {
        contender.turn = std::max(contender.turn, present_turn_);  // Idle time is not saved up.
      } else if (next == nullptr || contender.turn < next->turn) {
        next = &contender;
      }
    }
    if (next != nullptr) present_turn_ = next->turn;
    return next;
  }

  void give_round(Contender& contender) {
    Activity& activity = *contender.activity;
    std::vector<double> claims;
    claims.reserve(open_.size());
    for (const Component* component : open_) claims.push_back(claim(activity, *component));
    const double share = std::reduce(claims.begin(), claims.end());
    const std::vector<Component*> owed = pay_out(contender.credits, claims, round_work(share));

    const double started = budget_.elapsed_seconds();
    std::vector<double> done(contender.credits.size());
    const auto spend_credit = [&](Component& component, const Budget& budget) {
      if (budget.expired()) return;
      double& credit = contender.credits[component.index()];
      done[component.index()] =
          activity.work_on(component, credit, left_for(activity, component, budget));
      credit = std::min(credit - done[component.index()], 0.0);
    };
    run_.parts().work_on(owed, budget_, spend_credit, open_.size());
    const double cost = budget_.has_deadline()
                            ? budget_.elapsed_seconds() - started
                            : std::max(std::reduce(done.begin(), done.end()), kShortestRound);
    spent_ += cost;
    contender.turn += cost / share;
  }

  // The budget without the memory that the other activities hold.
  Budget left_for(const Activity& activity, const Component& component,
                  const Budget& budget) const {
    auto memory = static_cast<double>(budget.memory());
    for (const Contender& other : contenders_) {
      if (other.activity.get() != &activity) memory -= other.activity->held_bytes(component);
    }
    return budget.with_memory(static_cast<std::uint64_t>(std::max(memory, 0.0)));
  }

  double round_work(double share) const {
    const double work = std::clamp(kRoundShareOfRun * spent_, kShortestRound, kLongestRound);
    return std::max(work * std::clamp(share, 0.2, 1.0), kRoundPerItem * workshop_.open_size);
  }

  // Shares out `work` by the claims, and more if all are in debt. Returns those who are then owed.
  std::vector<Component*> pay_out(std::vector<double>& credits, const std::vector<double>& claims,
                                  double work) const {
    double least_debt = kInfinity;
    for (std::size_t k = 0; k < open_.size(); ++k) {
      if (claims[k] > 0) least_debt = std::min(least_debt, -credits[open_[k]->index()] / claims[k]);
    }
    const double rate = least_debt + work / std::reduce(claims.begin(), claims.end());
    std::vector<Component*> owed;
    for (std::size_t k = 0; k < open_.size(); ++k) {
      double& credit = credits[open_[k]->index()];
      credit += rate * claims[k];
      if (claims[k] > 0 && credit > 0) owed.push_back(open_[k]);
    }
    return owed;
  }

  // With a time limit, integer weights keep the run going until the proof, however large they are.
  bool is_finished(const Component& component) const {
    if (component.is_solved()) return true;
    const WeightUnit& unit = workshop_.unit;
    const Interval gap{unit.value_down(component.weight()), unit.value_up(component.bound())};
    const bool has_real_weights = unit.value_down(component.weight_step()) < 1;
    return gap.width() <= kFinishedGap && (has_real_weights || !budget_.has_deadline());
  }

  void drop_finished() {
    workshop_.open_size = 0;
    std::erase_if(open_, [&](Component* component) {
      const bool finished = is_finished(*component);
      if (!finished) {
        workshop_.open_size += component->size();
        return false;
      }
      for (Contender& contender : contenders_) contender.activity->forget(*component);
      return true;
    });
  }

  Run& run_;
  const Budget& budget_;
  Workshop workshop_;
  std::vector<Component*> open_;
  std::vector<Contender> contenders_;
  double usual_work_ = 0;
  double spent_ = 0;
  double present_turn_ = 0;
};

}  // namespace

void improve_anytime(Run& run, const SolveOptions& options) {
  search_tiny_components(run, options.certify);
  Schedule(run, options).run();
}

}  // namespace thetaset
