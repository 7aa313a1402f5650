#include "pipeline/routes/theta/converge.hpp"

#include <algorithm>
#include <cmath>

#include "pipeline/engine/components/cover_descent.hpp"

namespace thetaset {
namespace {

// Nominal seconds between two looks at the totals.
constexpr double kRoundWork = 0.2;
// A component is solved this far, however little it matters to the total.
constexpr double kLoosestTolerance = 1e-2;
// Leaves room for the rounding of the sums.
constexpr double kToleranceUsed = 0.9999;

// A clique cover gets this share of the SDP's work, but none while the SDP may yet finish at once.
constexpr double kCoverShare = 0.04;
constexpr double kLeastSdpWork = 1;
// Past this many vertices and edges, its memory would have to be taken from the SDP.
constexpr double kLargestCoveredSize = 1e6;

// Lowers a component's cover beside its SDP, until it rests or is unlikely to beat that.
class CoverBesideSdp {
 public:
  void keep_pace(Component& component, const SdpSolver& sdp, std::uint64_t seed,
                 const Budget& budget) {
    if (has_stopped_ || sdp.work() < kLeastSdpWork || component.size() > kLargestCoveredSize)
      return;
    if (!descent_) descent_ = std::make_unique<CoverDescent>(component, seed, budget);
    const auto is_hopeless = [&] {
      return descent_->is_at_rest() ||
             component.unit().value_up(descent_->hope().value_or(0)) > sdp.interval().upper();
    };
    while (descent_->work() < kCoverShare * sdp.work() && !is_hopeless() && !budget.expired()) {
      descent_->repack(budget);
    }
    component.offer_cover(descent_->cover());
    if (is_hopeless()) stop();
  }

  void stop() {
    has_stopped_ = true;
    descent_.reset();
  }

 private:
  std::unique_ptr<CoverDescent> descent_;
  bool has_stopped_ = false;
};

class Convergence {
 public:
  Convergence(Run& run, double tolerance, BoundsFrom source)
      : run_(run), bounds_(run.sdp()), tolerance_(tolerance), source_(source) {}

  void run(const Budget& budget) {
    Decomposition& parts = run_.parts();
    open_ = parts.components_where([&](const Component& component) {
      return !component.is_clique() && interval_of(component).width() > 0;
    });
    std::vector<double> allowed_work(parts.components().size());
    std::vector<CoverBesideSdp> covers(parts.components().size());
    while (!open_.empty() && !budget.expired()) {
      const double goal = component_tolerance();
      const std::vector<Component*> active = active_components();
      double active_size = 0;
      for (const Component* component : active) active_size += component->size();
      run_.resources().work_on(active, budget, [&](Component& component, const Budget& share) {
        double& allowed = allowed_work[component.index()];
        allowed += kRoundWork * component.size() / active_size;
        advance(component, goal, allowed, covers[component.index()], share);
      });
      std::erase_if(open_, [&](Component* component) { return has_ended(*component); });
      run_.end_round("sdp");
    }
  }

 private:
  bool has_ended(const Component& component) const {
    const SdpSolver* sdp = bounds_.solver_if_any(component);
    return sdp != nullptr && sdp->ended();
  }

  // Small components wait their turn, so that their solvers do not all hold memory at once. Tiny
  // ones hold next to none.
  std::vector<Component*> active_components() const {
    constexpr Vertex kMostTinyVertices = 16;
    std::vector<Component*> active;
    int places = kMostSmallHolders;
    for (Component* component : open_) {
      const bool waits = run_.resources().is_small(*component) &&
                         component->graph().vertex_count() > kMostTinyVertices && places-- <= 0;
      if (!waits) active.push_back(component);
    }
    return active;
  }

  Interval interval_of(const Component& component) const {
    if (source_ == BoundsFrom::anything) return bounds_.theta(component);
    const SdpSolver* sdp = bounds_.solver_if_any(component);
    if (sdp == nullptr || std::isinf(sdp->interval().upper())) return {0, 1};
    return {sdp->interval().lower(), sdp->interval().upper()};
  }

  // The open components share the width that the reductions and the finished ones leave unused.
  double component_tolerance() const {
    if (source_ == BoundsFrom::sdp) return kToleranceUsed * tolerance_;
    const Interval total = bounds_.theta();
    double finished_width = total.upper - total.lower;
    double open_upper = 0;
    for (const Component* component : open_) {
      const Interval interval = bounds_.theta(*component);
      finished_width -= interval.upper - interval.lower;
      open_upper += interval.upper;
    }
    const double shared = (tolerance_ * total.lower - finished_width) / open_upper;
    return kToleranceUsed * std::max(tolerance_, std::min(shared, kLoosestTolerance));
  }

  void advance(Component& component, double goal, double allowed_work, CoverBesideSdp& cover,
               const Budget& budget) const {
    SdpSolver& sdp = bounds_.solver(component);
    if (source_ == BoundsFrom::anything) sdp.interval().offer_lower(bounds_.theta(component).lower);
    // The first advance is never skipped: on a small graph it gives eight digits at once.
    const auto is_done = [&] {
      const bool has_begun = sdp.solver() || std::isfinite(sdp.interval().upper());
      return sdp.ended() || (has_begun && interval_of(component).width() <= goal);
    };
    while (!is_done() && sdp.work() < allowed_work && !budget.expired()) sdp.advance(goal, budget);
    if (source_ == BoundsFrom::sdp) bounds_.publish(component);
    if (source_ == BoundsFrom::anything && !is_done())
      cover.keep_pace(component, sdp, run_.seed(), budget);
    if (!is_done()) return;
    cover.stop();
    if (source_ == BoundsFrom::sdp && sdp.interval().width() <= goal) {
      bounds_.rely_on_solver_alone(component);
    }
    if (sdp.ended() != ThetaStatus::time_limit) bounds_.release(component);
  }

  Run& run_;
  SdpBounds& bounds_;
  double tolerance_;
  BoundsFrom source_;
  std::vector<Component*> open_;
};

}  // namespace

void converge(Run& run, double tolerance, BoundsFrom source, const Budget& budget) {
  Convergence(run, tolerance, source).run(budget);
}

}  // namespace thetaset
