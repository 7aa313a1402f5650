#include "rounding/patches/islands.hpp"

#include <algorithm>
#include <numeric>

#include "graph/adjacency.hpp"
#include "graph/stable_set.hpp"
#include "patches/narrow_graph.hpp"
#include "reduce/cyclic_struction.hpp"
#include "rounding/local_search/subproblem.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// A vertex is in doubt if its chance is this far from what the set says.
constexpr float kDoubt = 0.01F;
// The shore: so many rings around the doubt are set free too, since the fixed vertices block one.
constexpr int kShoreRings = 2;
// A larger island is the sea: it is hardly ever narrow.
constexpr Vertex kLargestIsland = 5000;
// An island's diagram may have so many nodes for each vertex, which takes what a rounding takes.
constexpr std::size_t kNodesPerVertex = 1000;
// Cyclic struction gets this work for each vertex, and takes about this share of it if it finishes.
constexpr double kReducingWorkPerVertex = 2e-4;
constexpr double kShareIfGone = 0.2;
constexpr double kSecondsPerSortedItem = 1e-7;
constexpr double kSecondsPerReducedItem = 1e-6;

std::vector<bool> doubt_with_shore(const Graph& graph, const CooledPatches& patches,
                                   std::span<const Vertex> set) {
  std::vector<float> misses =
      mean_chances(*patches.system, patches.state, all_patches(*patches.system));
  for (const Vertex v : set) misses[v] = 1 - misses[v];
  std::vector<bool> is_open(graph.vertex_count());
  std::vector<Vertex> reached;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    is_open[v] = misses[v] > kDoubt;
    if (is_open[v]) reached.push_back(v);
  }
  std::size_t next = 0;
  for (int ring = 0; ring < kShoreRings; ++ring) {
    for (const std::size_t end = reached.size(); next < end; ++next) {
      for (const Vertex u : graph.neighbors(reached[next])) {
        if (!is_open[u]) reached.push_back(u);
        is_open[u] = true;
      }
    }
  }
  return is_open;
}

// The best set of an island, or at worst one as heavy as `start`.
RoundedSet solve_island(const Graph& island, std::span<const Units> weights, const WeightUnit& unit,
                        std::span<const Vertex> start, const Budget& budget) {
  const Kernel kernel =
      reduce_further(island, weights, unit, kReducingWorkPerVertex * island.vertex_count(),
                     budget.with_threads(1));
  std::vector<bool> was_chosen(kernel.graph.vertex_count());
  for (const Vertex v : kernel.project(start)) was_chosen[v] = true;
  double work =
      kSecondsPerReducedItem * size_of(island) +
      (kernel.weights.empty() ? kShareIfGone : 1) * kReducingWorkPerVertex * island.vertex_count();
  std::vector<Vertex> set;
  for (const Subgraph& part : split_into_components(kernel.graph)) {
    const auto best = solve_if_narrow(part.graph, gather(kernel.weights, part.vertices),
                                      kNodesPerVertex * part.vertices.size(), work);
    if (best) {
      for (const Vertex v : best->set) set.push_back(part.vertices[v]);
    } else {
      std::ranges::copy_if(part.vertices, std::back_inserter(set),
                           [&](Vertex v) { return was_chosen[v]; });
    }
  }
  return {kernel.lift(set), work};
}

}  // namespace

RoundedSet solve_islands(const Graph& graph, std::span<const Units> weights, const WeightUnit& unit,
                         const CooledPatches& patches, std::span<const Vertex> set,
                         const Budget& budget) {
  const Subproblem open = subproblem_of(graph, set, doubt_with_shore(graph, patches, set));
  const std::vector<Units> open_weights = gather(weights, open.part.vertices);
  const std::vector<Subgraph> islands = split_into_components(open.part.graph);
  std::vector<RoundedSet> solved(islands.size());
  run_tasks(islands.size(), budget.threads(), [&](std::size_t i) {
    const Subgraph& island = islands[i];
    std::vector<Vertex> start;
    for (Vertex v = 0; v < island.graph.vertex_count(); ++v) {
      if (std::ranges::binary_search(open.start, island.vertices[v])) start.push_back(v);
    }
    const bool is_tried =
        island.graph.vertex_count() <= std::min(kLargestIsland, graph.vertex_count() / 2) &&
        !budget.expired();
    solved[i] = is_tried ? solve_island(island.graph, gather(open_weights, island.vertices), unit,
                                        start, budget)
                         : RoundedSet{start};
    solved[i].set = gather(island.vertices, solved[i].set);
  });
  RoundedSet all{.work = kSecondsPerSortedItem * size_of(graph)};
  for (const RoundedSet& each : solved) {
    all.set.insert(all.set.end(), each.set.begin(), each.set.end());
    all.work += each.work;
  }
  std::ranges::sort(all.set);
  return {make_maximal(graph, open.complete(all.set)), all.work};
}

}  // namespace thetaset
