// Where in the graph the gap between a run's set and its bound lies.
//
// The gap is the sum of those of the components, so solved parts have none. Where a component's
// bound is that of its patches, its gap is the sum over them of α(P, s_P) − s_P(set ∩ P), and each
// patch spreads its term over its vertices. No other proof says where its gap lies, so that is
// spread evenly over the component. A vertex that a reduction made hands its share to the vertex
// around which it was made.

#pragma once

#include <vector>

#include "pipeline/engine/components/decomposition.hpp"
#include "pipeline/engine/components/patch_bounds.hpp"

namespace thetaset {

/// One share for each vertex of the graph that `parts` decomposes. They add up to `gap`.
std::vector<double> gap_shares(const Decomposition& parts, const PatchBounds& patches, double gap);

}  // namespace thetaset
