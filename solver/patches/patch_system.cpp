#include "patches/patch_system.hpp"

#include <algorithm>
#include <numeric>

namespace thetaset {
namespace {

// A chance this near to 0 or 1 is as good as certain.
constexpr float kCertain = 1e-3F;

}  // namespace

double PatchSystem::bytes() const {
  constexpr double kBytesPerPatch = 130;    // Three allocations, and their owners.
  constexpr double kListBytesPerShare = 8;  // Its vertex, and the start of its layer.
  return kBytesPerPatch * static_cast<double>(size()) +
         kListBytesPerShare * static_cast<double>(share_count()) +
         static_cast<double>(node_count * sizeof(PatchDiagram::Node) +
                             homes.size() * sizeof(PatchId));
}

void PatchSystem::add(std::span<const Vertex> patch, std::shared_ptr<const PatchDiagram> diagram) {
  for (const Vertex v : patch) {
    if (homes[v] == kNoHome) homes[v] = static_cast<PatchId>(size());
  }
  patches.push_back(patch);
  node_count += diagram->nodes.size();
  diagrams.push_back(std::move(diagram));
}

PatchShares equal_shares(const PatchSystem& system, std::span<const double> weights) {
  const std::size_t count = system.share_count();
  PatchShares state{std::vector<double>(count), std::vector<float>(count, 0.5F),
                    std::vector<float>(count), std::vector<double>(system.size())};
  rebalance(system, weights, state);
  return state;
}

void rebalance(const PatchSystem& system, std::span<const double> weights, PatchShares& state) {
  const std::span<const Vertex> owners = system.patches.joined();
  std::vector<double> left(weights.begin(), weights.end());
  std::vector<int> copies(weights.size());
  for (std::size_t i = 0; i < owners.size(); ++i) {
    left[owners[i]] -= state.shares[i];
    ++copies[owners[i]];
  }
  for (std::size_t v = 0; v < left.size(); ++v) left[v] /= copies[v];
  for (std::size_t i = 0; i < owners.size(); ++i) state.shares[i] += left[owners[i]];
}

std::vector<PatchId> all_patches(const PatchSystem& system) {
  std::vector<PatchId> patches(system.size());
  std::iota(patches.begin(), patches.end(), 0);
  return patches;
}

std::vector<float> mean_chances(const PatchSystem& system, const PatchShares& state,
                                std::span<const PatchId> patches) {
  struct Sum {
    float chance = 0;
    float count = 0;
  };
  std::vector<Sum> sums(system.homes.size());
  for (const PatchId p : patches) {
    std::size_t i = system.patches.start(p);
    for (const Vertex v : system.patches[p]) {
      sums[v] = {sums[v].chance + state.chances[i++], sums[v].count + 1};
    }
  }
  std::vector<float> means(sums.size());
  std::ranges::transform(sums, means.begin(),
                         [](Sum sum) { return sum.chance / std::max(sum.count, 1.0F); });
  return means;
}

std::vector<PatchId> unsettled_patches(const PatchSystem& system, const PatchShares& state,
                                       std::vector<PatchId> patches) {
  const std::vector<float> means = mean_chances(system, state, patches);
  const auto is_in_doubt = [&](Vertex v) { return means[v] > kCertain && means[v] < 1 - kCertain; };
  std::erase_if(patches,
                [&](PatchId p) { return std::ranges::none_of(system.patches[p], is_in_doubt); });
  return patches;
}

}  // namespace thetaset
