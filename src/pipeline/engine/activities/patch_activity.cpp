// The patch bound, generation after generation. Each waits until the last has been rounded, since
// the set tells where its larger patches should go. Once the gap is narrow, the patches settle
// vertices, or advise a branch.

#include <algorithm>
#include <utility>

#include "patches/narrow_graph.hpp"
#include "pipeline/engine/activities/activities.hpp"
#include "pipeline/engine/activities/narrowing.hpp"

namespace thetaset {
namespace {

class PatchActivity final : public Activity {
 public:
  explicit PatchActivity(const OpenComponent& open)
      : Activity(open), bounds_(open.context.run.patches()) {}
  ~PatchActivity() override {
    if (PatchSolver* solver = bounds_.solver_if_any(component_)) solver->release();
  }

  double claim() const override {
    const PatchSolver* solver = bounds_.solver_if_any(component_);
    if (solver == nullptr) return is_leading_at_first() ? kLeadingClaim : first_claim_elsewhere();
    if (solver->has_ended() || open_.is_rounding_due() || has_done_its_part_) return 0;
    if (solver->generations() == 0) return is_leading_at_first() ? kLeadingClaim : kTrailingClaim;
    if (!open_.is_local) return is_alone() ? kLeadingClaim : kProbingClaim;
    return leads(*solver) ? kLeadingClaim : kTrailingClaim;
  }

  int useful_threads() const override { return threads_by_size(kSizePerThread); }
  bool deserves_overtime() const override { return is_alone(); }

  double advance(double work, const Budget& budget, Findings& found) override {
    PatchSolver& solver = bounds_.solver(component_);
    const double before = solver.work();
    double side_work = 0;
    if (!solver.is_busy() && !solver.take_up_inheritance(budget) &&
        !solver.cool_further(open_.cutoff())) {
      side_work = go_on_between_generations(solver, budget, found);
    }
    const double started = budget.elapsed_seconds();
    const double work_before = solver.work();
    PatchSolver::Goal goal{component_.rounded_bound(open_.cutoff()) + component_.weight_step() - 1,
                           component_.bound(), allowance(budget)};
    const auto is_closed = [&] { return solver.best() && solver.best()->value <= goal.weight; };
    while (solver.is_busy() && solver.work() < before + work && !is_closed() && !budget.expired()) {
      solver.advance(goal, budget);
    }
    timed_work_ += solver.work() - work_before;
    timed_seconds_ += (budget.elapsed_seconds() - started) * budget.threads();
    post(solver, found);
    return solver.work() - before + side_work;
  }

  std::optional<BranchAdvice> advise_branch() const override {
    const PatchSolver* solver = bounds_.solver_if_any(component_);
    if (solver == nullptr || !solver->cooled() || !solver->best() || !leads(*solver) ||
        !(is_pausing_ || solver->has_ended())) {
      return std::nullopt;
    }
    const auto choose = [this, solver] { return doubtful_vertex(component_, *solver->cooled()); };
    return BranchAdvice{static_cast<double>(solver->best()->value), solver->work(),
                        solver->has_ended(), choose};
  }

  void hand_down(const Component& child, std::span<const Vertex> origins) const override {
    const PatchSolver* solver = bounds_.solver_if_any(component_);
    if (solver == nullptr || !solver->best() || !leads(*solver)) return;
    bounds_.solver(child).inherit(
        inherited(solver->saved(), component_.graph().vertex_count(), origins));
  }

  double held_bytes() const override {
    const PatchSolver* solver = bounds_.solver_if_any(component_);
    return solver != nullptr ? solver->held_bytes() : 0;
  }

 private:
  // Where the patches give the best bound, that is nearly all of the gap. Where the SDP has
  // overtaken them, larger ones may still win, and on an expander hardly ever.
  static constexpr double kLeadingClaim = 4;
  static constexpr double kTrailingClaim = 0.2;
  static constexpr double kProbingClaim = 0.01;
  // A generation is planned to end within this share of the time, which leaves time to round it.
  static constexpr double kShareOfWork = 0.6;
  // Before each generation the whole component is tried as one patch, for about a tenth of the work
  // so far, or at first with so many nodes for each vertex and edge.
  static constexpr double kNarrowNodesPerSecond = 2e6;
  static constexpr double kLeastNarrowNodes = 10;
  // With more vertices and edges for each vertex, a first generation costs as much as the SDP.
  static constexpr double kMostSizePerVertex = 8;

  // A vertex is settled only if taking it loses more than the gap, which takes a gap of a few
  // weights.
  static constexpr double kWidestSettlingGap = 4;
  // A branch is worth a thought once larger patches have become dear.
  static constexpr int kGenerationsBeforeBranching = 3;
  static constexpr double kSettlingWorkPerItem = 1e-6;
  static constexpr double kSizePerThread = 2e3;
  // Method::patches cools a quick generation and a thorough one. It first tries one patch with so
  // many nodes for each vertex, which takes about as long.
  static constexpr int kGenerationsAlone = 2;
  static constexpr double kNarrowNodesPerVertexAlone = 1000;

  bool is_alone() const { return options_.method == Method::patches; }
  bool is_leading_at_first() const { return open_.is_local || is_alone(); }
  bool leads(const PatchSolver& solver) const {
    return solver.best() && component_.rounded_bound(solver.best()->value) <= component_.bound();
  }

  // Closes or narrows the component if it can. Else it starts a generation, but first pauses for a
  // turn if the schedule may want to branch. Returns the work done.
  double go_on_between_generations(PatchSolver& solver, const Budget& budget, Findings& found) {
    double work = 0;
    if (!std::exchange(is_pausing_, false)) {
      work = close_if_narrow(solver, budget, found);
      if (found.bound) return work;
      if (may_settle(solver)) {
        found.settled = settle_vertices(component_, *solver.best(), open_.cutoff(), budget);
        work += kSettlingWorkPerItem * component_.size();
      }
      has_done_its_part_ = is_alone() && solver.generations() >= kGenerationsAlone;
      is_pausing_ = solver.generations() >= kGenerationsBeforeBranching || solver.is_heir();
      if (found.settled || is_pausing_ || has_done_its_part_) return work;
    }
    solver.start_generation(component_.set());
    return work;
  }

  double close_if_narrow(const PatchSolver& solver, const Budget& budget, Findings& found) {
    constexpr double kBytesPerNode = 40;  // With its open arcs, and its exact value.
    double nodes =
        std::max(kLeastNarrowNodes * component_.size(), kNarrowNodesPerSecond * solver.work());
    if (is_alone()) {
      if (solver.generations() > 0) return 0;
      nodes = kNarrowNodesPerVertexAlone * component_.graph().vertex_count();
    }
    nodes = std::min(nodes, static_cast<double>(budget.memory()) / kBytesPerNode);
    double work = 0;
    narrow_ = solve_if_narrow(component_.graph(), component_.weights(),
                              static_cast<std::size_t>(nodes), work);
    if (!narrow_) return work;
    found.bound = {sum_over(component_.weights(), narrow_->set), Proof::search,
                   [this] { return ProofNode{std::move(narrow_->cover)}; }};
    found.best_set = std::move(narrow_->set);
    return work;
  }

  bool may_settle(const PatchSolver& solver) const {
    return options_.reductions && !is_alone() && solver.best() && solver.cooled() &&
           open_.may_narrow(solver.work()) &&
           static_cast<double>(solver.best()->value - open_.cutoff()) <=
               kWidestSettlingGap * solver.weights().mean;
  }

  static void post(const PatchSolver& solver, Findings& found) {
    found.patches = {solver.cooled(), solver.generations(), solver.has_ended()};
    if (found.bound || !solver.best()) return;
    found.bound = {solver.best()->value, Proof::search,
                   [&solver] { return ProofNode{solver.best()->cover()}; }};
  }

  // Even on an expander, small patches beat the greedy cover long before the SDP does.
  double first_claim_elsewhere() const {
    const bool is_sparse =
        component_.size() <= kMostSizePerVertex * component_.graph().vertex_count();
    return is_sparse ? kTrailingClaim : 0;
  }

  // The nominal seconds in which the present generation should end.
  double allowance(const Budget& budget) const {
    if (!budget.has_deadline()) return is_alone() ? kInfinity : kShareOfWork * open_.work_left();
    const double pace = timed_seconds_ > 0 ? timed_work_ / timed_seconds_ : 1;
    return kShareOfWork * open_.team_work_left() * pace;
  }

  PatchBounds& bounds_;
  std::optional<NarrowSolution> narrow_;
  double timed_work_ = 0;
  double timed_seconds_ = 0;
  bool is_pausing_ = false;
  bool has_done_its_part_ = false;
};

}  // namespace

std::unique_ptr<Activity> make_patch_activity(const OpenComponent& open) {
  return std::make_unique<PatchActivity>(open);
}

}  // namespace thetaset
