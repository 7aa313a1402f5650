// The proof of a lower bound on θ, from a solver's vectors v_i, which are only nearly orthogonal on
// the edges.
//
// We repair them. Each edge ij gets a new coordinate, in which v_i gets a and v_j gets b with ab =
// −v_i·v_j. The longer vectors are exactly orthogonal on every edge, and scaling each to meet
// v_i·e₀ = ‖v_i‖² makes them feasible. With d_i the sum of the squares that v_i got,
//   θ ≥ Σ w_i (v_i·e₀)² / (‖v_i‖² + d_i).
// Any split a² = s|v_i·v_j|, b² = |v_i·v_j| / s is valid, so a few rounds move the load to the end
// that loses less by it. Every rounding error is taken against the bound.

#pragma once

#include "thetaset/relaxation.hpp"

namespace thetaset {

/// A proved lower bound on θ(graph), from any vectors at all; 0 if the factor has the wrong size
/// or is not finite. It is close to θ when the vectors are nearly feasible and nearly optimal.
double primal_lower_bound(const Graph& graph, const Factor& factor, int threads = 1);

}  // namespace thetaset
