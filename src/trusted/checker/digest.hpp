// Ties a stored certificate or checkpoint to the one graph that it was made for.

#pragma once

#include <string>

#include "thetaset/graph.hpp"

namespace thetaset {

/// 64 hexadecimal digits that name a graph with its weights: the SHA-256 of the vertex and edge
/// counts (64 bits each), the weights (doubles, −0 as 0) and the ends of Graph::edges() (32 bits
/// each), all little-endian. Stored files depend on it.
std::string graph_digest(const Graph& graph);

}  // namespace thetaset
