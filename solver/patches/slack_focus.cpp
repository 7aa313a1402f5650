#include "patches/slack_focus.hpp"

#include <algorithm>
#include <numeric>

#include "graph/stable_set.hpp"

namespace thetaset {
namespace {

std::vector<char> membership(const PatchSystem& system, std::span<const Vertex> vertices) {
  std::vector<char> is_member(system.homes.size());
  for (const Vertex v : vertices) is_member[v] = 1;
  return is_member;
}

// α(P, s_P) − s_P(S ∩ P) for each patch P. These are not negative, and add up to the gap.
std::vector<double> patch_slacks(const PatchSystem& system, const PatchShares& state,
                                 std::span<const Vertex> set) {
  const std::vector<char> chosen = membership(system, set);
  std::vector<double> slacks = state.values;
  for (std::size_t p = 0, i = 0; p < system.size(); ++p) {
    for (const Vertex v : system.patches[p]) slacks[p] -= chosen[v] * state.shares[i++];
    slacks[p] = std::max(slacks[p], 0.0);
  }
  return slacks;
}

}  // namespace

std::vector<Vertex> vertices_with_slack(const PatchSystem& system, const PatchShares& state,
                                        std::span<const Vertex> set, double share) {
  const std::vector<double> slacks = patch_slacks(system, state, set);
  double wanted = share * std::accumulate(slacks.begin(), slacks.end(), 0.0);
  std::vector<char> has_slack(system.homes.size());
  for (const PatchId p : by_decreasing(slacks)) {
    if (wanted <= 0) break;
    wanted -= slacks[p];
    for (const Vertex v : system.patches[p]) has_slack[v] = 1;
  }
  std::vector<Vertex> vertices;
  for (Vertex v = 0; v < std::ssize(has_slack); ++v) {
    if (has_slack[v] != 0) vertices.push_back(v);
  }
  return vertices;
}

PatchSystem patches_beyond(const PatchSystem& system, std::span<const Vertex> region) {
  const std::vector<char> is_inside = membership(system, region);
  PatchSystem kept;
  kept.homes.assign(system.homes.size(), PatchSystem::kNoHome);
  for (std::size_t p = 0; p < system.size(); ++p) {
    if (std::ranges::all_of(system.patches[p], [&](Vertex v) { return is_inside[v] != 0; }))
      continue;
    kept.add(system.patches[p], system.diagrams[p]);
  }
  return kept;
}

}  // namespace thetaset
