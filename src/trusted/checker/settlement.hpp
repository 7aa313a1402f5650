// Settles vertices by the patch bound, as the paper's Algorithm 1 discards them by its VFA.
//
// A stable set that holds v holds it in each patch, so it weighs at most
//
//     B(v) = Σ_{P ∌ v} α(P, s_P) + Σ_{P ∋ v} (the heaviest stable set of P that holds v).
//
// Every stable set holds a vertex of D or lies in G − D, so α ≤ max(max_{v ∈ D} B(v), α(G − D)) for
// any set D. That gains something where B(v) is no more than the weight of a known set.

#pragma once

#include "checker/patch_cover.hpp"

namespace thetaset {

struct Settlement {
  PatchCover cover;
  /// D. The node's child bounds the graph without these.
  std::vector<Vertex> discarded;
};

/// B(v) for each vertex, rounded down to units. The arguments and the failures are those of
/// sum_of_patches().
std::optional<std::vector<Units>> bounds_by_vertex(
    std::span<const Units> weights, const PatchView& cover,
    const std::function<DiagramSource()>& make_source, const Budget& budget);

/// The largest B(v) of a discarded vertex, or 0. Trusts nothing in `settlement`.
std::optional<Units> check_settlement(const Graph& graph, std::span<const Units> weights,
                                      const Settlement& settlement, const Budget& budget = {});

}  // namespace thetaset
