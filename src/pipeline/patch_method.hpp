// solve() with Method::patches: the patch bound and its rounding alone, with no local search and no
// SDP.

#pragma once

#include "pipeline/run.hpp"

namespace thetaset {

/// Cools two generations of patches on each component, a quick one and a thorough one, and rounds
/// each.
void bound_and_round_by_patches(Run& run, const SolveOptions& options);

}  // namespace thetaset
