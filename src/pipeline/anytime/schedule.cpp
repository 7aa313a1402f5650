#include "pipeline/anytime/schedule.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <unordered_map>

#include "pipeline/anytime/activity.hpp"
#include "pipeline/anytime/policy.hpp"
#include "rounding/dive/dive.hpp"

namespace thetaset {
namespace {

struct ActivityKind {
  std::string_view stage;
  std::unique_ptr<Activity> (*make)(OpenComponent&);
};

// Their first rounds come in this order.
constexpr std::array kActivityKinds{
    ActivityKind{"struction", make_struction_activity},
    ActivityKind{"patches", make_patch_activity},
    ActivityKind{"local-search", make_local_search_activity},
    ActivityKind{"search", make_search_activity},
    ActivityKind{"dive", make_dive_activity},
    ActivityKind{"sdp", make_sdp_activity},
    ActivityKind{"vfa", make_vfa_activity},
    ActivityKind{"tight-cover", make_tight_cover_activity},
};
constexpr std::size_t kKindCount = kActivityKinds.size();

// The work of a run without a time limit: this much for each vertex and edge, within these limits,
// and at least what a few dives take.
constexpr double kUsualWorkPerItem = 2e-4;
constexpr double kLeastUsualWork = 0.3;
constexpr double kMostUsualWork = 12;
constexpr double kUsualDives = 4;

// An open component with one activity of each kind.
struct Job {
  Job(const SolveContext& context, Component& component) : open{context, component} {
    for (std::size_t kind = 0; kind < kKindCount; ++kind) {
      activities[kind] = kActivityKinds[kind].make(open);
    }
  }

  // The budget without the memory that the other activities hold.
  Budget left_for(std::size_t kind, const Budget& budget) const {
    auto memory = static_cast<double>(budget.memory());
    for (std::size_t other = 0; other < kKindCount; ++other) {
      if (other != kind) memory -= activities[other]->held_bytes();
    }
    return budget.with_memory(static_cast<std::uint64_t>(std::max(memory, 0.0)));
  }

  OpenComponent open;
  std::array<std::unique_ptr<Activity>, kKindCount> activities;
  // The work that each activity is owed; negative after a long step.
  std::array<double, kKindCount> credits{};
  double work_in_round = 0;
};

class Schedule {
 public:
  Schedule(Run& run, const SolveOptions& options)
      : run_(run),
        budget_(run.budget()),
        context_{run, options},
        policy_(kKindCount),
        unfinished_(run.parts().components().begin(), run.parts().components().end()) {}

  void run() {
    admit(unfinished_);
    update_jobs();
    usual_work_ = usual_work();
    while (!open_.empty() && !budget_.expired() && !run_.has_reached(context_.options.gap)) {
      context_.work_left = work_left();
      std::array<std::vector<double>, kKindCount> claims;
      std::array<double, kKindCount> totals{};
      for (std::size_t kind = 0; kind < kKindCount; ++kind) {
        claims[kind] = claims_of(kind);
        totals[kind] = std::reduce(claims[kind].begin(), claims[kind].end());
      }
      const auto kind = policy_.choose(totals);
      if (!kind) return;

      const Units gap_before = gap();
      const double cost = run_round(*kind, claims[*kind], totals[*kind]);
      policy_.record(*kind, {totals[*kind], cost, static_cast<double>(gap_before - gap())});
      run_.end_round(kActivityKinds[*kind].stage);
      update_jobs();
    }
  }

 private:
  Units gap() const { return run_.parts().bound() - run_.parts().weight(); }

  double usual_work() const {
    double dives = 0;
    for (const Job* job : open_) dives += predicted_dive_work(job->open.component.graph(), 0.5);
    return std::max(
        std::clamp(kUsualWorkPerItem * context_.open_size, kLeastUsualWork, kMostUsualWork),
        kUsualDives * dives);
  }

  double work_left() const {
    constexpr double kEndless = 1e9;
    if (budget_.has_deadline()) return std::min(budget_.remaining_seconds(), kEndless);
    return std::max(usual_work_ - policy_.spent(), 0.0);
  }

  // The claims of one kind on each open component, weighed by the components' sizes.
  std::vector<double> claims_of(std::size_t kind) const {
    const bool is_overtime = !budget_.has_deadline() && policy_.spent() >= usual_work_;
    std::vector<double> claims;
    claims.reserve(open_.size());
    for (const Job* job : open_) {
      const Activity& activity = *job->activities[kind];
      const double claim = is_overtime && !activity.deserves_overtime() ? 0 : activity.claim();
      claims.push_back(claim * job->open.component.size() / context_.open_size);
    }
    return claims;
  }

  // Returns the cost: real seconds under a time limit, and counted work otherwise.
  double run_round(std::size_t kind, std::span<const double> claims, double total_claim) {
    std::vector<double> credits;
    credits.reserve(open_.size());
    for (const Job* job : open_) credits.push_back(job->credits[kind]);
    std::vector<Component*> owed;
    const double length = policy_.round_length(total_claim, context_.open_size);
    for (const std::size_t k : share_out(credits, claims, length)) {
      owed.push_back(&open_[k]->open.component);
    }
    for (std::size_t k = 0; k < open_.size(); ++k) open_[k]->credits[kind] = credits[k];

    const double started = budget_.elapsed_seconds();
    const auto spend_credit = [&](Component& component, const Budget& budget) {
      if (budget.expired()) return;
      Job& job = *jobs_.at(&component);
      double& credit = job.credits[kind];
      job.work_in_round = job.activities[kind]->advance(credit, job.left_for(kind, budget));
      credit = std::min(credit - job.work_in_round, 0.0);
      job.open.work_to_finish = kInfinity;
      for (const auto& activity : job.activities) {
        job.open.work_to_finish = std::min(job.open.work_to_finish, activity->work_to_finish());
      }
    };
    run_.resources().work_on(owed, budget_, spend_credit, open_.size());
    double work = 0;
    for (Job* job : open_) work += std::exchange(job->work_in_round, 0);
    return budget_.has_deadline() ? budget_.elapsed_seconds() - started : work;
  }

  // With a time limit, integer weights keep the run going until the proof, however large they are.
  bool is_finished(const Component& component) const {
    const Units weight = component.weight();
    const Units bound = component.bound();
    if (bound <= weight) return true;
    const WeightUnit& unit = component.unit();
    const bool has_real_weights = unit.value_down(component.weight_step()) < 1;
    return Interval{unit.value_down(weight), unit.value_up(bound)}.width() <= kFinishedGap &&
           (has_real_weights || !budget_.has_deadline());
  }

  // Most new components are tiny, and are solved here without ever getting activities.
  void admit(std::span<Component* const> components) {
    const auto is_open = [](const Component* component) { return !component->is_solved(); };
    if (std::ranges::none_of(components, is_open)) return;
    run_.resources().work_on({components.begin(), components.end()}, budget_, search_if_tiny);
    run_.end_round("search");
  }

  // The open components are the unfinished leaves of the tree, under no finished component.
  void update_jobs() {
    for (const Job* job : open_) {
      for (const Case& each : job->open.component.cases()) {
        run_.restore(*each.parts);
        admit(each.parts->components());
        context_.refined_size += each.parts->size();
      }
    }
    auto earlier = std::exchange(jobs_, {});
    open_.clear();
    context_.open_size = 0;
    std::erase_if(unfinished_, [&](const Component* top) { return is_finished(*top); });
    for (Component* top : unfinished_) open_leaves(*top, 0, earlier);
  }

  using Jobs = std::unordered_map<const Component*, std::unique_ptr<Job>>;

  // A part can improve on the best set only if it passes the cutoff with all the others at their
  // bounds.
  void open_leaves(Component& component, Units cutoff, Jobs& earlier) {
    cutoff = std::max(cutoff, component.weight());
    for (const Case& each : component.cases()) {
      const Units excess = each.bound() - cutoff;
      for (Component* part : each.parts->components()) {
        if (excess > 0 && !is_finished(*part)) open_leaves(*part, part->bound() - excess, earlier);
      }
    }
    if (!component.cases().empty()) return;
    std::unique_ptr<Job>& job = jobs_[&component] = std::move(earlier[&component]);
    if (!job) job = std::make_unique<Job>(context_, component);
    job->open.least_cutoff = cutoff;
    open_.push_back(job.get());
    context_.open_size += component.size();
  }

  Run& run_;
  const Budget& budget_;
  SolveContext context_;
  SchedulePolicy policy_;
  std::vector<Component*> unfinished_;  // Of the whole graph's kernel.
  Jobs jobs_;
  std::vector<Job*> open_;  // The same jobs, in an order that repeats.
  double usual_work_ = 0;
};

}  // namespace

void improve_anytime(Run& run, const SolveOptions& options) { Schedule(run, options).run(); }

}  // namespace thetaset
