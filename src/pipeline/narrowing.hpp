// The two steps of branch and reduce that the patches' VFA guides: settling vertices, and
// branching.
//
// Each refines a component, so the tree of a run's components is its search tree. Every node of it
// is reduced, split, and handed to all the activities, on all threads, and the schedule closes a
// node once its bound is down to its cutoff: the weight that it must pass to improve on the best
// set.

#pragma once

#include "patches/patch_solver.hpp"
#include "pipeline/component.hpp"

namespace thetaset {

/// Discards the vertices that no set heavier than `cutoff` holds, if that is a good share of them.
/// Returns whether it did.
bool settle_vertices(Component& component, const PatchBound& patches, Units cutoff,
                     const Budget& budget);

/// Branches on a vertex that the patches are in doubt about, where they have the most slack.
void branch_in_doubt(Component& component, const CooledPatches& patches, const Budget& budget);

}  // namespace thetaset
