// Lists the constraints of the clique LP, by Bron and Kerbosch's search.
//
// A maximal clique holds a given pivot or one of its non-neighbours, since otherwise the pivot
// could join it. So the search branches only on those, with the pivot that leaves the fewest.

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
