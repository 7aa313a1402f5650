// The main loop of theta(), and the SDP stage of the paper's methods.

#pragma once

#include "pipeline/engine/run/run.hpp"

namespace thetaset {

/// Which bounds may end the work on a component.
enum class BoundsFrom {
  anything,  ///< Also its set and its clique cover.
  sdp,       ///< The SDP alone, unless the component is a clique.
};

/// Solves the components' SDPs in rounds, until the interval around θ of the whole graph has the
/// relative width `tolerance`, or the solvers give up, or the budget expires.
void converge(Run& run, double tolerance, BoundsFrom source, const Budget& budget);

}  // namespace thetaset
