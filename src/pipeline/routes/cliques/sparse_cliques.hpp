// A maximum weight clique of a sparse graph, in memory linear in its edges; see docs/cliques.md.
//
// A degeneracy order turns the graph into one small problem for each vertex. A sweep gives each a
// cheap attempt, the highest bounds first, until the best clique meets all bounds that are left.
// The problems that resist then get a long search, and all of solve().

#pragma once

#include "support/budget.hpp"
#include "thetaset/solve.hpp"

namespace thetaset {

/// What solve() gives for the complement. It is right for any graph, and quick for a sparse one.
SolveResult solve_sparse_cliques(const Graph& graph, const SolveOptions& options,
                                 const Budget& budget);

}  // namespace thetaset
