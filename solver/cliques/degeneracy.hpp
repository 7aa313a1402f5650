// The order that makes the cliques of a sparse graph easy to find (Walteros and Buchanan, "Why Is
// Maximum Clique Often Easy in Practice?"). The degeneracy d is the least number for which some
// order gives each vertex at most d later neighbours. It is under √(2m), and often tiny.

#pragma once

#include <vector>

#include "checker/clique_order.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// Such an order, in linear time. If the budget expires, the rest keep the graph's own order.
std::vector<Vertex> degeneracy_order(const Graph& graph, const Budget& budget);

/// The length of the longest tail of the order in which at least this share of the pairs is joined.
Vertex dense_tail(const OrderedGraph& ordered, double density);

}  // namespace thetaset
