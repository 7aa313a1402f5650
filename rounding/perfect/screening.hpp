// Shrinks a graph before Algorithm 1, so that the interior-point method sees only a part of it.
//
// Every feasible dual gives a VFA, however rough it is. No stable set through j weighs more than
// w_j + V(N ∖ N[j]), so a vertex for which this is under the target can go.

#pragma once

#include <vector>

#include "solver/sdp/proof/proved_interval.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// The vertices that the VFA of `dual` does not rule out of every stable set of weight `target`, in
/// increasing order. They are all the vertices if there is no room or time to evaluate it.
std::vector<Vertex> screen_vertices(const Graph& graph, const Dual& dual, double target,
                                    const Budget& budget);

/// Algorithm 1 from a rough solution of any method, whose interval must have both ends.
///
/// On a perfect graph the interval's lower end is at most α, so screening keeps every optimal set,
/// and what it keeps is still in the theorem's class. The costly interior-point solution is needed
/// only there.
std::vector<Vertex> screen_and_round(const Graph& graph, const ProvedInterval& rough,
                                     bool look_ahead, const Budget& budget);

}  // namespace thetaset
