#include "patches/patch_bound.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "checker/settlement.hpp"
#include "patches/soft_diagram.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// A share is rounded to between a half of T / this and all of it. That costs each patch far less
// than the temperature itself does.
constexpr double kQuantaPerTemperature = 128;
constexpr int kShareBits = 61;

std::function<DiagramSource()> kept_diagrams(const PatchSystem& system) {
  return [&]() -> DiagramSource { return [&](std::size_t p) { return system.diagrams[p].get(); }; };
}

std::optional<PatchBound> with_value(PatchBound bound, const ScaledWeights& weights,
                                     const Budget& budget) {
  const auto value =
      sum_of_patches(weights.exact, {bound.system->patches, bound.shares, bound.exponent},
                     kept_diagrams(*bound.system), budget);
  if (!value) return std::nullopt;
  bound.value = *value;
  return bound;
}

}  // namespace

ScaledWeights::ScaledWeights(std::span<const Units> units)
    : exact(units),
      mean(static_cast<double>(std::accumulate(units.begin(), units.end(), Units{0})) /
           static_cast<double>(units.size())) {
  scaled.reserve(units.size());
  for (const Units weight : units) scaled.push_back(static_cast<double>(weight) / mean);
}

std::optional<std::vector<Units>> PatchBound::by_vertex(std::span<const Units> weights,
                                                        const Budget& budget) const {
  return bounds_by_vertex(weights, {system->patches, shares, exponent}, kept_diagrams(*system),
                          budget);
}

PatchShares PatchBound::state(const ScaledWeights& weights) const {
  PatchShares state = equal_shares(*system, weights.scaled);
  const double quantum = std::ldexp(1 / weights.mean, exponent);
  std::ranges::transform(shares, state.shares.begin(),
                         [&](std::int64_t share) { return quantum * static_cast<double>(share); });
  rebalance(*system, weights.scaled, state);
  return state;
}

std::optional<PatchBound> prove_shares(std::shared_ptr<const PatchSystem> system,
                                       std::span<const double> shares, double temperature,
                                       const ScaledWeights& weights, const Budget& budget) {
  double largest = temperature;
  for (const double share : shares) {
    if (!std::isfinite(share)) return std::nullopt;
    largest = std::max(largest, std::abs(share));
  }
  PatchBound bound{std::move(system), std::vector<std::int64_t>(shares.size())};
  bound.exponent = std::max(std::ilogb(weights.mean * temperature / kQuantaPerTemperature),
                            std::ilogb(weights.mean * largest) - kShareBits);
  const double quanta = std::ldexp(weights.mean, -bound.exponent);
  std::ranges::transform(shares, bound.shares.begin(), [&](double share) {
    return static_cast<std::int64_t>(share * quanta + std::copysign(0.5, share));
  });
  return with_value(std::move(bound), weights, budget);
}

std::optional<PatchBound> prove_stored(const Graph& graph, const PatchCover& cover,
                                       const ScaledWeights& weights, const Budget& budget) {
  std::vector<std::shared_ptr<const PatchDiagram>> diagrams(cover.patches.size());
  const auto team = static_cast<std::size_t>(budget.threads());
  run_tasks(team, budget.threads(), [&](std::size_t member) {
    DiagramBuilder builder(graph);
    for (std::size_t p = member; p < diagrams.size() && !budget.expired(); p += team) {
      const std::size_t size = cover.patches[p].size();
      auto diagram = builder.build(cover.patches[p], kMostSoftNodes);
      if (!diagram || size == 0 || size > kMostSoftVertices) return;
      diagrams[p] = std::make_shared<const PatchDiagram>(std::move(*diagram));
    }
  });
  if (std::ranges::count(diagrams, nullptr) > 0) return std::nullopt;

  auto system = std::make_shared<PatchSystem>();
  system->homes.assign(graph.vertex_count(), PatchSystem::kNoHome);
  for (std::size_t p = 0; p < diagrams.size(); ++p) system->add(cover.patches[p], diagrams[p]);
  if (std::ranges::count(system->homes, PatchSystem::kNoHome) > 0) return std::nullopt;
  return with_value({std::move(system), cover.shares, cover.exponent}, weights, budget);
}

}  // namespace thetaset
