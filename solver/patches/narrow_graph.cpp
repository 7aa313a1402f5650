#include "patches/narrow_graph.hpp"

#include <algorithm>

#include "graph/adjacency.hpp"
#include "graph/subgraph.hpp"
#include "patches/sweep_order.hpp"

namespace thetaset {
namespace {

std::vector<Vertex> best_path(const PatchDiagram& diagram, std::span<const Vertex> order,
                              std::span<const Units> weights) {
  std::vector<Units> rest;
  longest_path<Units>(diagram, gather(weights, order), rest);
  std::vector<Vertex> set;
  for (std::size_t a = 0, k = 0; a < diagram.nodes.size();) {
    while (diagram.layer_starts[k + 1] <= a) ++k;
    const PatchDiagram::Node node = diagram.nodes[a];
    const bool takes = rest[a] > rest[a + node.skip];
    if (takes) set.push_back(order[k]);
    a += takes ? node.take : node.skip;
  }
  std::ranges::sort(set);
  return set;
}

}  // namespace

std::optional<NarrowSolution> solve_if_narrow(const Graph& graph, std::span<const Units> weights,
                                              std::size_t most_nodes, double& work) {
  constexpr int kTries = 4;
  constexpr double kSecondsPerItem = 2e-7;
  constexpr double kSecondsPerSolvedNode = 6e-8;
  most_nodes = std::min(most_nodes, kMostDiagramNodes);
  if (static_cast<std::size_t>(graph.vertex_count()) > most_nodes) return std::nullopt;
  DiagramBuilder builder(graph);
  SweepOrderer orderer;
  const auto order = orderer.order(builder.index(), locality_order(graph), kTries);
  work += kSecondsPerItem * size_of(graph);
  if (order.empty()) return std::nullopt;
  const auto diagram = builder.build(order, most_nodes);
  work += kSecondsPerSolvedNode * static_cast<double>(diagram ? diagram->nodes.size() : most_nodes);
  if (!diagram) return std::nullopt;

  // The first patch of a vertex gets what the shares leave of its weight, so shares of 0 will do.
  NarrowSolution solution{best_path(*diagram, order, weights)};
  solution.cover.patches.push_back(order);
  solution.cover.shares.resize(order.size());
  return solution;
}

}  // namespace thetaset
