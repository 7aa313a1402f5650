#pragma once

#include <vector>

#include "support/budget.hpp"
#include "thetaset/graph.hpp"

namespace thetaset {

using Clique = std::vector<Vertex>;

/// All maximal cliques, each in increasing order. Throws ResourceError if there are more than
/// `most`, or if the budget's time or memory runs out.
std::vector<Clique> maximal_cliques(const Graph& graph, std::size_t most, const Budget& budget);

}  // namespace thetaset
