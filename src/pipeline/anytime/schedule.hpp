#pragma once

#include "pipeline/run.hpp"

namespace thetaset {

/// Method::automatic: shares the time among dives, local search, the SDP and exact search, until
/// every component's set meets its bound or the budget expires. Without a time limit it counts
/// nominal work instead of time, and stops after an amount that depends on the graph alone.
void improve_anytime(Run& run, const SolveOptions& options);

}  // namespace thetaset
