// The surest and most accurate SDP method, for graphs that are small, or have few edges or few
// non-edges. It is this folder's entry point, and the paper's Algorithms 1 and 2 need its
// solutions.
//
// central_path.hpp takes the Newton steps, and schur_system.hpp solves their linear systems. The
// iterates become bounds in the same way as those of the dense method.

#pragma once

#include <memory>

#include "solver/sdp/sdp_method.hpp"

namespace thetaset {

/// A primal-dual interior-point method. It follows the central path, so it ends near the relative
/// interior of the optimal face, and reaches about nine digits. Its linear system has
/// min(edges + 1, non-edges + n − 1) rows. It allocates in the first advance(), which returns
/// memory_limit if the budget is too small, and time_limit once a step would overrun the deadline.
std::unique_ptr<SdpMethod> make_interior_point_method(const Graph& graph);

SdpCost interior_point_cost(const Graph& graph);

}  // namespace thetaset
