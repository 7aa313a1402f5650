// Solves exactly the places where the patches are in doubt.
//
// Where all patches agree, their choice is almost surely right. Fixing it leaves the rest of the
// graph in islands, which with weights are small, and are solved one by one by reductions and by
// dynamic programming. This only finds sets; it proves nothing.

#pragma once

#include <span>

#include "patches/patch_solver.hpp"
#include "rounding/rounded_set.hpp"

namespace thetaset {

/// A set at least as heavy as the stable `set`, which is in increasing order. An island too large
/// to solve keeps its part of `set`.
RoundedSet solve_islands(const Graph& graph, std::span<const Units> weights, const WeightUnit& unit,
                         const CooledPatches& patches, std::span<const Vertex> set,
                         const Budget& budget);

}  // namespace thetaset
