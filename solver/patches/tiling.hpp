// Cuts the patches into tiles, for a graph whose optimiser does not fit in memory whole.
//
// The shares of one tile can be improved while all others stay fixed. Nothing flows across a
// border, which costs accuracy, so tiles are compact and as few as possible, and every sweep draws
// new ones.

#pragma once

#include <vector>

#include "arithmetic/random.hpp"
#include "patches/patch_system.hpp"

namespace thetaset {

using Tile = std::vector<PatchId>;

/// Splits `patches` into `count` tiles with equally many patches, by repeated bisection.
std::vector<Tile> cut_into_tiles(const PatchSystem& system, std::vector<PatchId> patches,
                                 std::size_t count, Random& random);

}  // namespace thetaset
