// The simplest leaf of a proof. A stable set has at most one vertex in each clique, so it collects
// each clique's amount at most once.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "checker/steps.hpp"
#include "graph/weights.hpp"

namespace thetaset {

/// Cliques with amounts, such that the cliques through each vertex add up to at least its weight.
/// Then α ≤ θ ≤ total().
struct CliqueCover {
  VertexLists cliques;
  std::vector<Units> amounts;

  Units total() const;
};

/// The total, if `cover` is a cover of `weights` on `graph`. Trusts nothing in it.
std::optional<Units> check_cover(const Graph& graph, std::span<const Units> weights,
                                 const CliqueCover& cover, int threads = 1);

}  // namespace thetaset
