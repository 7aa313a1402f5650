// The SDP method for graphs of up to a few thousand vertices whose solution has a high rank, as on
// dense graphs. It is this folder's entry point.
//
// splitting.hpp takes the steps. Every few steps, repaired_bounds.hpp turns the iterate into
// feasible points, and these are proved when they would narrow the interval enough.

#pragma once

#include <memory>

#include "solver/sdp/sdp_method.hpp"

namespace thetaset {

/// The boundary-point method: one projection of an n × n matrix onto the semidefinite cone a step,
/// whatever the density. `start`, if not null, is an iterate of any method on the same graph.
/// It allocates in the first advance(), which returns memory_limit if the budget is too small, and
/// time_limit once a step would overrun the deadline.
std::unique_ptr<SdpMethod> make_dense_method(const Graph& graph, const Iterate* start = nullptr);

SdpCost dense_cost(const Graph& graph, double tolerance);

}  // namespace thetaset
