// The paper's Algorithm 1, which finds an optimal set of chordal, co-chordal and generalised split
// graphs.
//
// On a perfect graph V(N) = α. A vertex j can then be in an optimal set only if choosing it wastes
// nothing:
//
//   w_j + V(I ∖ N[j]) = V(I).
//
// Phase I keeps the vertices with x_i > 0. Phase II chooses one, and discards those that now fail
// this test. The test is necessary but not sufficient, so the look-ahead undoes a choice if, with
// its discards, it has lowered V by more than its weight. The paper proves that this is enough on
// those classes.

#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "rounding/perfect/shrinking_vfa.hpp"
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

struct LookaheadRules {
  /// The share of V(N) by which it may exceed the relaxation's optimum.
  double accuracy = kLookaheadTolerance;
  bool look_ahead = true;
  bool second_start = true;
  /// Tried first, in this order; the others follow by decreasing x.
  std::span<const Vertex> first_choices;
};

/// Gives V on some increasing vertices, renumbered from 0; null if the budget expired.
using VfaRestriction = std::function<std::unique_ptr<ShrinkingVfa>(std::span<const Vertex>)>;

/// Algorithm 1 with any VFA. If `x` is empty, the VFA's own discard test stands in for Phase I.
std::vector<Vertex> round_with_lookahead(const Graph& graph, std::span<const double> x,
                                         const VfaRestriction& restrict_vfa,
                                         const LookaheadRules& rules, const Budget& budget);

}  // namespace thetaset
