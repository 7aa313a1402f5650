// The patch bound, generation after generation. Each waits until the last has been rounded, since
// the set tells where its larger patches should go. Once the gap is narrow, the patches settle
// vertices or branch instead.

#include <algorithm>

#include "pipeline/anytime/activity.hpp"
#include "pipeline/narrowing.hpp"

namespace thetaset {
namespace {

class PatchActivity final : public Activity {
 public:
  explicit PatchActivity(OpenComponent& open)
      : Activity(open), bounds_(open.context.run.patches()) {}
  ~PatchActivity() override {
    if (PatchSolver* solver = bounds_.solver_if_any(component_)) solver->release();
  }

  double claim() const override {
    const PatchSolver* solver = bounds_.solver_if_any(component_);
    if (solver == nullptr) return open_.is_local() ? kLeadingClaim : first_claim_elsewhere();
    if (solver->has_ended() || open_.is_rounding_due()) return 0;
    if (solver->generations() == 0) return open_.is_local() ? kLeadingClaim : kTrailingClaim;
    if (!open_.is_local()) return kProbingClaim;
    const bool leads =
        solver->best() && component_.rounded_bound(solver->best()->value) <= component_.bound();
    return leads ? kLeadingClaim : kTrailingClaim;
  }

  double advance(double work, const Budget& budget) override {
    PatchSolver& solver = bounds_.solver(component_);
    const double before = solver.work();
    double side_work = 0;
    if (!solver.is_busy() && !solver.cool_further(open_.cutoff())) {
      side_work = close_if_narrow(component_, narrow_nodes(solver), budget);
      if (is_closed() || refine(solver, budget))
        return side_work + kRefiningWork * component_.size();
      solver.start_generation(component_.set());
    }
    const double started = budget.elapsed_seconds();
    const double allowance = kShareOfWork * open_.work_left() * pace(budget);
    while (solver.is_busy() && solver.work() < before + work && !is_closed() && !budget.expired()) {
      bounds_.advance(component_, open_.cutoff(), allowance, budget);
    }
    timed_work_ += solver.work() - before;
    timed_seconds_ += budget.elapsed_seconds() - started;
    return solver.work() - before + side_work;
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
  // A branch closes about half a weight of the gap, for twice the work. So it pays only on a narrow
  // gap, and once larger patches have become dear.
  static constexpr double kWidestBranchingGap = 2.5;
  static constexpr int kGenerationsBeforeBranching = 3;
  static constexpr Vertex kMostBranchingVertices = 1500;
  // A search that will finish within so many times the work of the patches so far is left to do so.
  static constexpr double kBranchingOverhead = 20;
  // Each level of the tree is four nodes of the proof, and keeps its graphs in so many bytes an
  // item.
  static constexpr int kDeepestBranch = 100;
  static constexpr double kTreeBytesPerItem = 400;
  static constexpr double kRefiningWork = 1e-6;

  bool is_closed() const { return component_.bound() <= open_.cutoff(); }

  std::size_t narrow_nodes(const PatchSolver& solver) const {
    return static_cast<std::size_t>(
        std::max(kLeastNarrowNodes * component_.size(), kNarrowNodesPerSecond * solver.work()));
  }

  // Settles vertices, or else branches, if the gap is narrow enough. Returns whether it did.
  bool refine(const PatchSolver& solver, const Budget& budget) {
    if (!options_.reductions || !solver.best() || !solver.cooled() ||
        open_.work_to_finish < solver.work() * kBranchingOverhead ||
        component_.lineage().depth >= kDeepestBranch) {
      return false;
    }
    const double gap =
        static_cast<double>(solver.best()->value - open_.cutoff()) / solver.weights().mean;
    if (gap <= kWidestSettlingGap &&
        settle_vertices(component_, *solver.best(), open_.cutoff(), budget)) {
      return true;
    }
    const double tree_bytes = kTreeBytesPerItem * open_.context.refined_size;
    if (gap > kWidestBranchingGap || solver.generations() < kGenerationsBeforeBranching ||
        component_.graph().vertex_count() > kMostBranchingVertices ||
        tree_bytes > static_cast<double>(open_.context.run.budget().memory())) {
      return false;
    }
    branch_in_doubt(component_, *solver.cooled(), budget);
    return true;
  }

  // Even on an expander, small patches beat the greedy cover long before the SDP does.
  double first_claim_elsewhere() const {
    const bool is_sparse =
        component_.size() <= kMostSizePerVertex * component_.graph().vertex_count();
    return is_sparse ? kTrailingClaim : 0;
  }

  // The nominal seconds that it does in each second of the schedule's.
  double pace(const Budget& budget) const {
    if (!budget.has_deadline()) return 1;
    const double own = timed_seconds_ > 0 ? timed_work_ / timed_seconds_ : budget.threads();
    return own * open_.context.run.budget().threads() / budget.threads();
  }

  PatchBounds& bounds_;
  double timed_work_ = 0;
  double timed_seconds_ = 0;
};

}  // namespace

std::unique_ptr<Activity> make_patch_activity(OpenComponent& open) {
  return std::make_unique<PatchActivity>(open);
}

}  // namespace thetaset
