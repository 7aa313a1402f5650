#include "pipeline/engine/schedule/schedule.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "pipeline/engine/schedule/branching.hpp"
#include "pipeline/engine/schedule/frontier.hpp"
#include "pipeline/engine/schedule/policy.hpp"
#include "support/assert.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// The work of a run without a time limit: this much for each vertex and edge, within these limits,
// and on a huge graph enough for a generation of patches or a long local search.
constexpr double kUsualWorkPerItem = 2e-4;
constexpr double kLeastUsualWork = 0.3;
constexpr double kMostUsualWork = 12;
constexpr double kLeastWorkPerItem = 2e-5;
// Two threads, and one for each so many vertices and edges, share that work and so save time. Any
// further ones add to it, since their shorter searches would lose weight.
constexpr double kSizePerSavingThread = 2e4;
// About the speed-up that many cores give. More would end a run before work that two threads
// finish.
constexpr double kMostSavingThreads = 5;
// With less memory for each vertex and edge, two activities might each count on the same bytes, so
// they take turns.
constexpr double kAmpleBytesPerItem = 1000;
// What the tree keeps for each vertex and edge of its refinements.
constexpr double kTreeBytesPerItem = 400;

// One kind of activity, over all the open components.
struct Lane {
  Request request;
  std::vector<double> claims;
  // Of its present turn.
  std::vector<Component*> owed;
  double seconds = 0;
  // Under a time limit, the nominal work that it does in a second of one thread.
  double pace = 1;
};

class Schedule {
 public:
  Schedule(Run& run, const SolveOptions& options, const Repertoire& repertoire)
      : run_(run),
        budget_(run.budget()),
        repertoire_(repertoire),
        context_{run, options},
        policy_(repertoire.kinds.size()),
        lanes_(repertoire.kinds.size()),
        unfinished_(run.parts().components().begin(), run.parts().components().end()) {}

  void run() {
    admit(unfinished_);
    update_jobs();
    usual_work_ = usual_work();
    while (!open_.empty() && !budget_.expired() && !run_.has_reached(context_.options.gap)) {
      const Epoch epoch = plan_epoch();
      if (epoch.turns.empty()) return;
      run_.report_if_due(stage_of(epoch.turns[0]));
      run_tasks(epoch.turns.size(), threads_, [&](std::size_t k) { run_turn(epoch.turns[k]); });
      deliver(epoch);
      branch_where_it_pays(stage_of(epoch.turns[0]));
      update_jobs();
    }
  }

 private:
  Units gap() const { return run_.parts().bound() - run_.parts().weight(); }
  std::string_view stage_of(Turn turn) const { return repertoire_.kinds[turn.activity].stage; }
  Job& job_of(const Component& component) const { return *jobs_.at(&component); }

  double usual_work() const {
    const double size = context_.open_size;
    const double work =
        std::max(std::clamp(kUsualWorkPerItem * size, kLeastUsualWork, kMostUsualWork),
                 kLeastWorkPerItem * size);
    return work * std::max(1.0, budget_.threads() / std::clamp(size / kSizePerSavingThread, 2.0,
                                                               kMostSavingThreads));
  }

  double work_left() const {
    constexpr double kEndless = 1e9;
    if (budget_.has_deadline()) return std::min(budget_.remaining_seconds(), kEndless);
    return std::max(usual_work_ - policy_.spent(), 0.0);
  }

  // The claims on the open components are weighed by their sizes.
  void gather_claims(std::size_t kind) {
    const bool is_overtime = !budget_.has_deadline() && policy_.spent() >= usual_work_;
    const bool has_room = kAmpleBytesPerItem * context_.open_size <= budget_.memory();
    Lane& lane = lanes_[kind];
    lane.claims.clear();
    lane.request = {.useful_threads = has_room ? 0 : threads_};
    for (const Job* job : open_) {
      const Activity& activity = job->activity(kind);
      const double claim = is_overtime && !activity.deserves_overtime() ? 0 : activity.claim();
      lane.claims.push_back(claim * job->component().size() / context_.open_size);
      if (claim == 0) continue;
      lane.request.claim += lane.claims.back();
      lane.request.useful_threads += activity.useful_threads();
      lane.request.least_work =
          std::max(lane.request.least_work, activity.least_work() / lane.pace);
    }
  }

  Epoch plan_epoch() {
    threads_ = budget_.threads();
    context_.work_left = work_left();
    std::vector<Request> requests;
    for (std::size_t kind = 0; kind < lanes_.size(); ++kind) {
      gather_claims(kind);
      requests.push_back(lanes_[kind].request);
    }
    Epoch epoch = policy_.plan(requests, threads_, context_.open_size);
    for (const Turn turn : epoch.turns) share_among_components(turn, epoch.length);
    return epoch;
  }

  void share_among_components(Turn turn, double length) {
    Lane& lane = lanes_[turn.activity];
    std::vector<double> credits;
    credits.reserve(open_.size());
    for (Job* job : open_) credits.push_back(job->credit(turn.activity));
    const double work = length * lane.pace * std::min(turn.threads, lane.request.useful_threads);
    lane.owed.clear();
    for (const std::size_t k : share_out(credits, lane.claims, work)) {
      lane.owed.push_back(&open_[k]->component());
    }
    for (std::size_t k = 0; k < open_.size(); ++k) open_[k]->credit(turn.activity) = credits[k];
  }

  void run_turn(Turn turn) {
    Lane& lane = lanes_[turn.activity];
    const double started = budget_.elapsed_seconds();
    const auto take_turn = [&](Component& component, const Budget& share) {
      job_of(component).take_turn(turn.activity, share);
    };
    run_.resources().work_on(lane.owed, budget_.with_threads(turn.threads), take_turn,
                             open_.size());
    lane.seconds = budget_.elapsed_seconds() - started;
  }

  // Real seconds under a time limit, and counted work otherwise.
  double cost_of(Turn turn) {
    constexpr double kNewPaceWeight = 0.3;
    constexpr double kMostPaceError = 4;
    Lane& lane = lanes_[turn.activity];
    double work = 0;
    for (const Component* owed : lane.owed) work += job_of(*owed).pending_work(turn.activity);
    if (!budget_.has_deadline()) return work;
    const double cost = lane.seconds * std::min(turn.threads, lane.request.useful_threads);
    if (cost > 0) {
      const double pace = std::clamp(work / cost, 1 / kMostPaceError, kMostPaceError);
      lane.pace += kNewPaceWeight * (pace - lane.pace);
    }
    return cost;
  }

  void deliver(const Epoch& epoch) {
    std::vector<Units> gains;
    int threads_left = threads_;
    for (const Turn turn : epoch.turns) {
      gains.push_back(gain_of([&] {
        for (const Component* owed : lanes_[turn.activity].owed)
          job_of(*owed).deliver(turn.activity);
      }));
      run_.book(stage_of(turn), static_cast<double>(turn.threads) / threads_left);
      threads_left -= turn.threads;
    }
    for (std::size_t k = 0; k < gains.size(); ++k) {
      const Turn turn = epoch.turns[k];
      gains[k] += gain_of([&] { refine(turn); });
      policy_.record(turn.activity, {lanes_[turn.activity].request.claim, cost_of(turn),
                                     static_cast<double>(gains[k])});
    }
    worked_.clear();
    for (Job* job : open_) {
      if (job->close_epoch()) worked_.push_back(job);
    }
    run_.save_if_due();
  }

  template <typename Change>
  Units gain_of(Change&& change) {
    const Units before = gap();
    change();
    THETASET_ASSERT(gap() <= before);
    return before - gap();
  }

  void refine(Turn turn) {
    std::vector<Component*> asking = lanes_[turn.activity].owed;
    std::erase_if(asking,
                  [&](auto* owed) { return !job_of(*owed).wants_to_refine(turn.activity); });
    if (asking.empty()) return;
    run_.resources().work_on(asking, budget_, [&](Component& component, const Budget& share) {
      job_of(component).refine(turn.activity, share);
    });
    run_.book(stage_of(turn));
  }

  void branch_where_it_pays(std::string_view stage) {
    if (!repertoire_.may_branch || kTreeBytesPerItem * refined_size_ > budget_.memory()) return;
    std::vector<Component*> chosen;
    std::unordered_map<const Component*, Vertex> vertices;
    for (const Job* job : worked_) {
      Component& component = job->component();
      if (!component.cases().empty() || component.bound() <= job->open().cutoff()) continue;
      const std::optional<Vertex> vertex = branching_vertex(*job);
      if (!vertex) continue;
      chosen.push_back(&component);
      vertices[&component] = *vertex;
    }
    if (chosen.empty() || budget_.expired()) return;
    run_.resources().work_on(chosen, budget_, [&](Component& component, const Budget& share) {
      branch_with_warm_children(job_of(component), vertices.at(&component), share);
    });
    run_.book(stage);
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
    if (repertoire_.solve_if_tiny == nullptr ||
        std::ranges::all_of(components, &Component::is_solved)) {
      return;
    }
    run_.resources().work_on(components, budget_, repertoire_.solve_if_tiny);
    run_.end_round("search");
  }

  void update_jobs() {
    for (const Job* job : open_) {
      for (const Case& each : job->component().cases()) {
        run_.restore(*each.parts);
        admit(each.parts->components());
        refined_size_ += each.parts->size();
      }
    }
    std::erase_if(unfinished_, [&](const Component* top) { return is_finished(*top); });
    const FrontierRules rules{[&](const Component& leaf) { return is_finished(leaf); },
                              [&](const Component& leaf) { return jobs_.contains(&leaf); },
                              static_cast<std::size_t>(budget_.threads())};
    const std::vector<Leaf> leaves = choose_leaves(unfinished_, rules);

    auto earlier = std::exchange(jobs_, {});
    open_.clear();
    context_.open_size = 0;
    if (budget_.expired()) return;
    for (const auto [component, cutoff] : leaves) {
      std::unique_ptr<Job>& job = jobs_[component] = std::move(earlier[component]);
      if (!job) job = std::make_unique<Job>(context_, *component, repertoire_.kinds);
      job->set_cutoff(cutoff);
      open_.push_back(job.get());
      context_.open_size += component->size();
    }
  }

  Run& run_;
  const Budget& budget_;
  const Repertoire& repertoire_;
  SolveContext context_;
  SchedulePolicy policy_;
  std::vector<Lane> lanes_;
  int threads_ = 1;  // Of the present epoch; a batch may lend more.

  std::vector<Component*> unfinished_;  // Of the whole graph's kernel.
  std::unordered_map<const Component*, std::unique_ptr<Job>> jobs_;
  std::vector<Job*> open_;    // The same jobs, in an order that repeats,
  std::vector<Job*> worked_;  // and those with a turn in the latest epoch.
  double usual_work_ = 0;
  double refined_size_ = 0;
};

}  // namespace

void run_schedule(Run& run, const SolveOptions& options, const Repertoire& repertoire) {
  Schedule(run, options, repertoire).run();
}

}  // namespace thetaset
