// The main loop of the default solve(). It asks the activities of the open components for their
// claims, lets the policy choose one kind, runs a round of it, and reports what that gained and
// cost.

#pragma once

#include "pipeline/run.hpp"

namespace thetaset {

/// Improves sets and bounds until every component's set meets its bound or the budget expires.
/// Without a time limit it counts nominal work instead of time, and stops after an amount that
/// depends on the graph alone.
void improve_anytime(Run& run, const SolveOptions& options);

}  // namespace thetaset
