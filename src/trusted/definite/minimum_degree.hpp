#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "thetaset/graph.hpp"

namespace thetaset {

/// An approximate minimum degree order of the graph with these compressed rows, from SuiteSparse or
/// from Eigen: order[k] is eliminated k-th. The graph must have an edge.
std::vector<Vertex> minimum_degree_order(std::span<const std::int64_t> offsets,
                                         std::span<const Vertex> heads);

}  // namespace thetaset
