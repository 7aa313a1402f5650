// solve() with one of the paper's methods, which run as published, with nothing of ours added.

#pragma once

#include <optional>

#include "pipeline/engine/run/run.hpp"

namespace thetaset {

/// The paper's experiments: one SDP solve, and one rounding of it by options.method. A component
/// keeps its greedy set only if the run ends before it has an SDP solution.
/// Returns the trials of Method::benson_ye.
std::optional<Trials> solve_and_round(Run& run, const SolveOptions& options);

}  // namespace thetaset
