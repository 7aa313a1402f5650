// What the bounds bring to branch and reduce: the vertices that they settle, those that they are in
// doubt about, and their states as a child of a branch starts from them.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "patches/patch_solver.hpp"
#include "pipeline/engine/components/component.hpp"
#include "solver/sdp/sdp_method.hpp"

namespace thetaset {

/// The vertices that no set heavier than `cutoff` holds, if they are a good share of all.
std::optional<SettledVertices> settle_vertices(const Component& component,
                                               const PatchBound& patches, Units cutoff,
                                               const Budget& budget);

/// The vertex whose decision removes the most doubt, given the chance that a relaxation takes each.
/// It is one of `candidates`, if there are any.
Vertex most_doubtful(const Graph& graph, const std::vector<float>& chances,
                     std::vector<Vertex> candidates);
/// The same for the patches, where they have the most slack.
Vertex doubtful_vertex(const Component& component, const CooledPatches& patches);

/// In both, the child's vertex v takes the place of origins[v] of the parent.
SavedPatches inherited(const SavedPatches& saved, Vertex parent_count,
                       std::span<const Vertex> origins);
Iterate inherited(const Iterate& iterate, const Graph& parent, const Graph& child,
                  std::span<const Vertex> origins);

}  // namespace thetaset
