// The main loop of solve(). It works in epochs. In each, it asks the activities of the open
// components what they want, lets the policy share out the threads, runs the turns side by side,
// and delivers what they have found. Then it branches where that pays, and opens the new leaves.

#pragma once

#include <span>

#include "pipeline/engine/schedule/activity.hpp"

namespace thetaset {

/// What a schedule runs.
struct Repertoire {
  /// Their first turns come in this order.
  std::vector<ActivityKind> kinds;
  /// If given, it is tried on each new component, before that gets activities.
  void (*solve_if_tiny)(Component&, const Budget&) = nullptr;
  bool may_branch = false;
};

/// Improves sets and bounds until every component's set meets its bound, no activity has a claim,
/// or the budget expires. Without a time limit it counts nominal work instead of time, and stops
/// after an amount that depends on the graph and the number of threads alone.
void run_schedule(Run& run, const SolveOptions& options, const Repertoire& repertoire);

}  // namespace thetaset
