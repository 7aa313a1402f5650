// The patches' value function approximation on any vertex set, for the public class Vfa:
//
//     V(I) = Σ_P α(P ∩ I, s_P).
//
// It is monotone, and V(∅) = 0. For j in I, a best set of each P ∩ I ∖ N[j] can take j too, which
// adds all the shares of j; so V(I) ≥ w_j + V(I ∖ N[j]).

#pragma once

#include <memory>
#include <span>

#include "patches/patch_solver.hpp"
#include "rounding/perfect/shrinking_vfa.hpp"

namespace thetaset {

/// Patches whose shares, times `scale`, add up to the graph's weights.
struct PatchValues {
  CooledPatches patches;
  double scale = 1;
};

/// Cools patches for a graph with positive weights, as Method::patches does.
/// Throws ResourceError if time or memory runs out before even the smallest are cooled.
PatchValues find_patch_values(const Graph& graph, std::uint64_t seed, const Budget& budget);

/// V on the increasing `vertices`, renumbered from 0. `values` must outlive it.
std::unique_ptr<ShrinkingVfa> make_patch_vfa(const PatchValues& values,
                                             std::span<const Vertex> vertices);

}  // namespace thetaset
