// solve() and theta() for callers that share out time, threads and memory themselves, as a batch
// does.

#pragma once

#include <cstdint>

#include "support/budget.hpp"
#include "thetaset/solve.hpp"

namespace thetaset {

SolveResult solve(const Graph& graph, const SolveOptions& options, const Budget& budget);
SolveResult solve_clique(const Graph& graph, const SolveOptions& options, const Budget& budget);
ThetaResult theta(const Graph& graph, const ThetaOptions& options, const Budget& budget);

/// The bytes with which a run on `graph` is unlikely to be held back by memory.
std::uint64_t comfortable_memory(const Graph& graph);

}  // namespace thetaset
