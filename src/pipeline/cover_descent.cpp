#include "pipeline/cover_descent.hpp"

#include <algorithm>

#include "solver/cover/greedy_cover.hpp"

namespace thetaset {
namespace {

// The cover gets this share of the SDP's work, but none while the SDP may yet finish at once.
constexpr double kCoverShare = 0.04;
constexpr double kLeastSdpWork = 1;
// Past this many vertices and edges, its memory would have to be taken from the SDP.
constexpr double kLargestSize = 1e6;
// The passes before its trend is trusted, and those that it may go without a gain.
constexpr int kFirstPasses = 8;
constexpr int kPassesAtRest = 30;

}  // namespace

void CoverDescent::keep_pace(Component& component, const SdpSolver& sdp, const Budget& budget) {
  if (has_stopped_ || sdp.work() < kLeastSdpWork || component.size() > kLargestSize) return;
  if (!improver_) {
    improver_ = std::make_unique<CoverImprover>(
        component.graph(), component.weights(),
        greedy_cover(component.graph(), component.weights(), budget), component.lineage().id);
  }
  while (work_ < kCoverShare * sdp.work() && !is_hopeless(component, sdp) && !budget.expired()) {
    work_ += improver_->repack(budget);
  }
  component.offer_cover(improver_->cover());
  if (is_hopeless(component, sdp)) stop();
}

void CoverDescent::stop() {
  has_stopped_ = true;
  improver_.reset();
}

bool CoverDescent::is_hopeless(const Component& component, const SdpSolver& sdp) const {
  if (improver_->passes() < kFirstPasses) return false;
  const Units hope = std::max<Units>(improver_->total() - 2 * improver_->recent_gain(), 0);
  return improver_->passes() > 2 * improver_->last_gain() + kPassesAtRest ||
         component.unit().value_up(hope) > sdp.interval().upper();
}

}  // namespace thetaset
