// The SDP method for large sparse graphs, and this folder's entry point.
//
// An optimal X usually has a low rank, so the method keeps a short vector for each vertex, with
// X_ij = v_i·v_j. That makes X semidefinite for free, and an augmented Lagrangian drives the
// products on the edges to zero. The problem is no longer convex. But at a feasible stationary
// point the multipliers form a dual, and either its Q is semidefinite, which proves the point
// optimal, or an eigenvector of Q shows a way on. This is the scheme of HALLaR.
//
// The method works in rounds. Each takes some steps (augmented_lagrangian.hpp), proves the bounds
// that are due (proof_policy.hpp), leaves a saddle if it sees one (escape.hpp), and adapts the
// penalty (penalty_control.hpp).

#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "solver/sdp/sdp_method.hpp"

namespace thetaset {

/// The low-rank augmented Lagrangian method, which finds its own rank and penalty. Its memory is
/// O(edges + vertices × rank). `start`, if not null, is an iterate of any method on the same graph.
/// It allocates in the first advance(), which returns memory_limit if the budget is too small.
std::unique_ptr<SdpMethod> make_low_rank_method(const Graph& graph, std::uint64_t seed,
                                                std::optional<int> max_rank = std::nullopt,
                                                const Iterate* start = nullptr);

SdpCost low_rank_cost(const Graph& graph, double tolerance);

}  // namespace thetaset
