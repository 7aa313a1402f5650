// The dive, which finds good sets of large sparse graphs without a converged SDP.
//
// The SDP's x_i says how much its solution counts on vertex i. The largest x_i are trustworthy long
// before the bound is, while the middling ones may mix several good sets. Fixing a few vertices and
// solving again makes the rest commit to sets that agree with them. Each solve starts from the last
// one's vectors and multipliers, so a few dozen steps are enough.

#pragma once

#include <cstdint>

#include "rounding/rounded_set.hpp"
#include "support/budget.hpp"
#include "thetaset/graph.hpp"

namespace thetaset {

/// Rounds the SDP while it solves it: fixes the vertices that a rough low-rank solution favours
/// most, solves again on the rest, and repeats. The weights must be positive.
///
/// The work grows in proportion to `effort`; 1 is a good default, and 0.1 to 10 are useful.
/// Different seeds give different sets; the thread count changes nothing. Once the budget expires,
/// or if its memory is too small, the set is completed greedily.
RoundedSet dive(const Graph& graph, double effort, std::uint64_t seed, const Budget& budget);

/// The work that dive() is predicted to take.
double predicted_dive_work(const Graph& graph, double effort);

}  // namespace thetaset
