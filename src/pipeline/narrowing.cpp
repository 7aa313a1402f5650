#include "pipeline/narrowing.hpp"

#include <algorithm>

#include "patches/slack_focus.hpp"

namespace thetaset {
namespace {

// All activities start anew on what is left, so it must be clearly smaller.
constexpr double kLeastSettledShare = 0.25;
// The branching vertex lies in the patches that have this share of the slack.
constexpr double kBranchingSlack = 0.5;

}  // namespace

bool settle_vertices(Component& component, const PatchBound& patches, Units cutoff,
                     const Budget& budget) {
  const auto bounds = patches.by_vertex(component.weights(), budget);
  if (!bounds) return false;
  Settlement settlement;
  Units floor = 0;
  for (Vertex v = 0; v < component.graph().vertex_count(); ++v) {
    if (component.rounded_bound((*bounds)[v]) > cutoff) continue;
    settlement.discarded.push_back(v);
    floor = std::max(floor, (*bounds)[v]);
  }
  const auto count = static_cast<double>(settlement.discarded.size());
  if (count < kLeastSettledShare * component.graph().vertex_count()) return false;
  if (component.lineage().keeps_proofs) settlement.cover = patches.cover();
  component.settle(std::move(settlement), floor, budget);
  return true;
}

// Deciding a vertex also decides its neighbours if it is taken, so their doubt counts too.
void branch_in_doubt(Component& component, const CooledPatches& patches, const Budget& budget) {
  const Graph& graph = component.graph();
  const PatchSystem& system = *patches.system;
  const std::vector<float> chances = mean_chances(system, patches.state, all_patches(system));
  const auto doubt = [&](Vertex v) { return chances[v] * (1 - chances[v]); };
  const auto score = [&](Vertex v) {
    double around = graph.weight(v) * doubt(v);
    for (const Vertex u : graph.neighbors(v)) around += graph.weight(u) * doubt(u);
    return doubt(v) * around;
  };
  const std::vector<Vertex> candidates =
      vertices_with_slack(system, patches.state, component.set(), kBranchingSlack);
  component.branch(candidates.empty() ? 0 : std::ranges::max(candidates, {}, score), budget);
}

}  // namespace thetaset
