#include "pipeline/engine/activities/narrowing.hpp"

#include <algorithm>
#include <numeric>

#include "patches/slack_focus.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// All activities start anew on what is left, so it must be clearly smaller.
constexpr double kLeastSettledShare = 0.25;
// The branching vertex lies in the patches that have this share of the slack.
constexpr double kBranchingSlack = 0.5;

}  // namespace

std::optional<SettledVertices> settle_vertices(const Component& component,
                                               const PatchBound& patches, Units cutoff,
                                               const Budget& budget) {
  const auto bounds = patches.by_vertex(component.weights(), budget);
  if (!bounds) return std::nullopt;
  Settlement settlement;
  Units floor = 0;
  for (Vertex v = 0; v < component.graph().vertex_count(); ++v) {
    if (component.rounded_bound((*bounds)[v]) > cutoff) continue;
    settlement.discarded.push_back(v);
    floor = std::max(floor, (*bounds)[v]);
  }
  const auto count = static_cast<double>(settlement.discarded.size());
  if (count < kLeastSettledShare * component.graph().vertex_count()) return std::nullopt;
  if (component.lineage().keeps_proofs) settlement.cover = patches.cover();
  return SettledVertices{std::move(settlement), floor};
}

// Deciding a vertex also decides its neighbours if it is taken, so their doubt counts too.
Vertex most_doubtful(const Graph& graph, const std::vector<float>& chances,
                     std::vector<Vertex> candidates) {
  THETASET_ASSERT(std::ssize(chances) == graph.vertex_count());
  if (candidates.empty()) {
    candidates.resize(graph.vertex_count());
    std::iota(candidates.begin(), candidates.end(), 0);
  }
  const auto doubt = [&](Vertex v) { return chances[v] * (1 - chances[v]); };
  return std::ranges::max(candidates, {}, [&](Vertex v) {
    double around = graph.weight(v) * doubt(v);
    for (const Vertex u : graph.neighbors(v)) around += graph.weight(u) * doubt(u);
    return doubt(v) * around;
  });
}

Vertex doubtful_vertex(const Component& component, const CooledPatches& patches) {
  const PatchSystem& system = *patches.system;
  return most_doubtful(
      component.graph(), mean_chances(system, patches.state, all_patches(system)),
      vertices_with_slack(system, patches.state, component.set(), kBranchingSlack));
}

SavedPatches inherited(const SavedPatches& saved, Vertex parent_count,
                       std::span<const Vertex> origins) {
  std::vector<std::vector<Vertex>> heirs(parent_count);
  for (Vertex v = 0; v < std::ssize(origins); ++v) heirs[origins[v]].push_back(v);
  SavedPatches child{{.exponent = saved.cover.exponent}, saved.plan, saved.temperature};
  std::vector<Vertex> patch;
  for (std::size_t p = 0, share = 0; p < saved.cover.patches.size(); ++p) {
    patch.clear();
    for (const Vertex origin : saved.cover.patches[p]) {
      patch.insert(patch.end(), heirs[origin].begin(), heirs[origin].end());
      child.cover.shares.resize(child.cover.shares.size() + heirs[origin].size(),
                                saved.cover.shares[share++]);
    }
    if (!patch.empty()) child.cover.patches.push_back(patch);
  }
  return child;
}

// An edge that a reduction has added starts without a multiplier.
Iterate inherited(const Iterate& iterate, const Graph& parent, const Graph& child,
                  std::span<const Vertex> origins) {
  const int rank = iterate.primal.rank;
  Iterate start{{rank}, {gather(iterate.dual.diagonal, origins)}};
  for (const Vertex origin : origins) {
    const auto row = iterate.primal.entries.begin() + std::int64_t{origin} * rank;
    start.primal.entries.insert(start.primal.entries.end(), row, row + rank);
  }
  const std::vector<double> on_arcs = spread_to_arcs<double>(parent, iterate.dual.off_diagonal);
  for_each_edge(child, [&](Vertex u, Vertex v, std::int64_t) {
    const auto row = parent.neighbors(origins[u]);
    const auto found = std::ranges::lower_bound(row, origins[v]);
    const std::int64_t arc = Adjacency::offsets(parent)[origins[u]] + (found - row.begin());
    start.dual.off_diagonal.push_back(found != row.end() && *found == origins[v] ? on_arcs[arc]
                                                                                 : 0);
  });
  THETASET_ASSERT(fits(child, start));
  return start;
}

}  // namespace thetaset
