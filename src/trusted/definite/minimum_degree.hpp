// The order of elimination for the Cholesky proof. Taking a vertex of least degree each time keeps
// the factor sparse. The proof holds in any order, so the library that finds one need be trusted
// only to give a permutation.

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
