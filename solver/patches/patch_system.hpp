// The data of the patch bound, which checker/patch_cover.hpp defines and proves.
//
// The patches and their diagrams seldom change, and are large, so they are shared and never edited.
// The shares change at every step, and whoever wants to move them takes a copy.

#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "checker/patch_diagram.hpp"
#include "checker/steps.hpp"

namespace thetaset {

using PatchId = std::int32_t;

struct PatchSystem {
  static constexpr PatchId kNoHome = -1;

  std::size_t size() const { return diagrams.size(); }
  std::size_t share_count() const { return patches.joined().size(); }
  double bytes() const;
  void add(std::span<const Vertex> patch, std::shared_ptr<const PatchDiagram> diagram);

  /// Each in the order of its diagram.
  VertexLists patches;
  std::vector<std::shared_ptr<const PatchDiagram>> diagrams;
  /// For each vertex, one patch that holds it. These tell which patches are neighbours.
  std::vector<PatchId> homes;
  std::size_t node_count = 0;
};

/// Shares are in multiples of the graph's mean weight, and those of a vertex add up to its weight.
struct PatchShares {
  /// The share of a vertex that has left the graph. No path near the best takes it.
  static constexpr double kGone = -1e30;
  static constexpr double kBytesPerShare = 16;

  /// In the order of patches.joined().
  std::vector<double> shares;
  /// For each share, the chance that its patch takes its vertex, as of the latest step.
  std::vector<float> chances;
  /// For each share, how far its latest sweep has moved it, in multiples of the temperature.
  std::vector<float> moves;
  /// For each patch, α under its shares. Their sum is the bound, but for rounding.
  std::vector<double> values;
};

/// Each weight split equally, with every patch in doubt.
PatchShares equal_shares(const PatchSystem& system, std::span<const double> weights);

/// Shares out what the shares leave of each weight. Steps in single precision leave a little.
void rebalance(const PatchSystem& system, std::span<const double> weights, PatchShares& state);

std::vector<PatchId> all_patches(const PatchSystem& system);

/// For each vertex, the mean of its chances in `patches`.
std::vector<float> mean_chances(const PatchSystem& system, const PatchShares& state,
                                std::span<const PatchId> patches);

/// Those of `patches` with a vertex on which they are in doubt or disagree. No other share can gain
/// by moving.
std::vector<PatchId> unsettled_patches(const PatchSystem& system, const PatchShares& state,
                                       std::vector<PatchId> patches);

}  // namespace thetaset
