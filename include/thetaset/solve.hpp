// The library's main entry points. Each takes a graph and options, and returns a result.
//
// These never print and keep no global state; any number of threads may call them at once.
// They throw InputError for bad options.

#pragma once

#include "thetaset/graph.hpp"
#include "thetaset/options.hpp"
#include "thetaset/results.hpp"

namespace thetaset {

/// A heavy stable set, and a proved bound on the heaviest one.
SolveResult solve(const Graph& graph, const SolveOptions& options = {});

/// A heavy clique, and a proved bound on the heaviest one: solve() for graph.complement(), which
/// verify_clique() checks. Under Method::automatic, that of a large sparse graph is never built.
SolveResult solve_clique(const Graph& graph, const SolveOptions& options = {});

/// A proved interval around the weighted Lovász number θ(G, w).
ThetaResult theta(const Graph& graph, const ThetaOptions& options = {});

/// All maximum weight stable sets. Exponential in the worst case. Weights of at most 15 digits
/// count as the decimals that were typed, so 0.1 + 0.2 ties with 0.3.
EnumerateResult enumerate(const Graph& graph, const EnumerateOptions& options = {});

}  // namespace thetaset
