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
