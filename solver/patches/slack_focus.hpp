// Finds where the gap between a patch bound and a set lies.
//
// With weights, the patches agree with a good set on most of the graph, and all the gap lies in a
// few islands. Only there can larger patches gain anything, and only there can the set be improved.

#pragma once

#include <span>
#include <vector>

#include "patches/patch_system.hpp"

namespace thetaset {

/// The vertices of the patches with the most slack against `set`, which together have `share` of
/// all the slack. In increasing order.
std::vector<Vertex> vertices_with_slack(const PatchSystem& system, const PatchShares& state,
                                        std::span<const Vertex> set, double share);

/// The patches that do not lie within `region`.
PatchSystem patches_beyond(const PatchSystem& system, std::span<const Vertex> region);

}  // namespace thetaset
