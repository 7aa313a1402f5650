// From the solver's shares, which are doubles, to a bound that is proved in whole numbers, and
// back.

#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "checker/patch_cover.hpp"
#include "patches/patch_system.hpp"

namespace thetaset {

/// The exact weights of a graph, and the same divided by their mean, as the solver sees them.
struct ScaledWeights {
  explicit ScaledWeights(std::span<const Units> units);

  std::span<const Units> exact;
  double mean = 0;
  std::vector<double> scaled;
};

/// A PatchCover that shares its patches with the solver, and what it proves.
struct PatchBound {
  std::shared_ptr<const PatchSystem> system;
  std::vector<std::int64_t> shares;
  int exponent = 0;
  Units value = 0;

  PatchCover cover() const { return {system->patches, shares, exponent}; }
  /// For each vertex, a bound on the stable sets that hold it. Nothing if the budget expires.
  std::optional<std::vector<Units>> by_vertex(std::span<const Units> weights,
                                              const Budget& budget) const;
  /// The shares as the solver holds them, with every patch in doubt.
  PatchShares state(const ScaledWeights& weights) const;
};

/// Rounds the shares to a small fraction of the temperature, which keeps a certificate short, and
/// sums the patches as the checker does. Nothing if the budget expires.
std::optional<PatchBound> prove_shares(std::shared_ptr<const PatchSystem> system,
                                       std::span<const double> shares, double temperature,
                                       const ScaledWeights& weights, const Budget& budget);

/// Builds the diagrams of a stored cover, and proves it again. Nothing unless it holds every vertex
/// in patches that the solver can work with, or if the budget expires.
std::optional<PatchBound> prove_stored(const Graph& graph, const PatchCover& cover,
                                       const ScaledWeights& weights, const Budget& budget);

}  // namespace thetaset
