#pragma once

#include <span>
#include <vector>

#include "support/budget.hpp"
#include "thetaset/relaxation.hpp"

namespace thetaset {

/// The relative width to ask of the interior-point method for Algorithms 1 and 2.
inline constexpr double kLookaheadTolerance = 1e-9;

/// The paper's Algorithm 1 with V_SDP, on a graph with positive weights. `dual` is proved, `x` is
/// the primal solution beside it, and `accuracy` is the relative width of their interval.
///
/// Returns a maximal stable set, also when the budget expires. It is optimal on chordal,
/// co-chordal and generalised split graphs if x and the dual come from the interior-point method.
/// Throws ResourceError if a few dense matrices on the support of x do not fit the budget's memory.
std::vector<Vertex> round_with_lookahead(const Graph& graph, std::span<const double> x,
                                         const Dual& dual, double accuracy, bool look_ahead,
                                         const Budget& budget);

}  // namespace thetaset
