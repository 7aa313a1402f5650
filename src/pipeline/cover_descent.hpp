// Lowers a component's clique cover beside its SDP, for theta().
//
// Where a cover meets θ, as in graphs made from constraint problems, the SDP's dual is degenerate
// and by far the slower side to converge. The cover then gives the upper bound in its place.

#pragma once

#include <memory>

#include "pipeline/component.hpp"
#include "solver/cover/cover_improver.hpp"
#include "solver/sdp/sdp_solver.hpp"

namespace thetaset {

class CoverDescent {
 public:
  /// Works for a small share of what `sdp` has done, and offers the cover to the component. It
  /// stops for good once the cover rests, or is unlikely to beat the SDP.
  void keep_pace(Component& component, const SdpSolver& sdp, const Budget& budget);
  /// Frees its memory.
  void stop();

 private:
  bool is_hopeless(const Component& component, const SdpSolver& sdp) const;

  std::unique_ptr<CoverImprover> improver_;
  double work_ = 0;
  bool has_stopped_ = false;
};

}  // namespace thetaset
