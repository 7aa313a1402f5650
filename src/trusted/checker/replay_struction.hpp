// The one step of a replay that has no condition, but much to compute. docs/certificates.md defines
// it, and docs/reductions.md proves it.

#pragma once

#include <span>

#include "checker/replay_graph.hpp"

namespace thetaset {

/// Replaces v and `around`, which must be N(v), by a clique of new vertices. α falls by exactly
/// w_v. Throws Rejection if the step passes a limit of steps.hpp.
void replay_struction(ReplayGraph& graph, Vertex v, std::span<const Vertex> around);

}  // namespace thetaset
