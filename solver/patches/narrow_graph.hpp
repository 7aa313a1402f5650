// A single patch that holds a whole graph solves it: dynamic programming along a sweep. That works
// for a graph of any length, if it is narrow.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "checker/patch_cover.hpp"

namespace thetaset {

struct NarrowSolution {
  /// A maximum weight stable set, in increasing order.
  std::vector<Vertex> set;
  /// The one patch that proves it.
  PatchCover cover;
};

/// Nothing if no sweep was found whose diagram has at most `most_nodes`. Adds to `work`.
std::optional<NarrowSolution> solve_if_narrow(const Graph& graph, std::span<const Units> weights,
                                              std::size_t most_nodes, double& work);

}  // namespace thetaset
