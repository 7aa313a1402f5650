#include "checker/settlement.hpp"

#include <algorithm>

#include "checker/exact_shares.hpp"

namespace thetaset {
namespace {

// For each vertex of a patch, by how much the heaviest stable set that holds it falls short of the
// heaviest of all. `rest` is what longest_path() has left.
void find_losses(const PatchDiagram& diagram, std::span<const Units> shares,
                 std::span<const Units> rest, std::span<Units> losses) {
  // The least loss of a path through each node. The root's arcs reach every layer, so all get one.
  constexpr Units kUnreached = ~(Units{1} << 127);
  std::vector<Units> through(diagram.nodes.size() + 1, kUnreached);
  through[0] = 0;
  for (std::size_t k = 0; k < shares.size(); ++k) {
    losses[k] = kUnreached;
    for (std::size_t a = diagram.layer_starts[k]; a < diagram.layer_starts[k + 1]; ++a) {
      const std::size_t skip = a + diagram.nodes[a].skip;
      const std::size_t take = a + diagram.nodes[a].take;
      const Units taking = through[a] + (rest[a] - (shares[k] + rest[take]));
      through[skip] = std::min(through[skip], through[a] + (rest[a] - rest[skip]));
      through[take] = std::min(through[take], taking);
      losses[k] = std::min(losses[k], taking);
    }
  }
}

}  // namespace

std::optional<std::vector<Units>> bounds_by_vertex(
    std::span<const Units> weights, const PatchView& cover,
    const std::function<DiagramSource()>& make_source, const Budget& budget) {
  const auto exact = ExactShares::of(weights, cover);
  if (!exact) return std::nullopt;
  std::vector<Units> losses(cover.shares.size());
  const auto keep_losses = [&](std::size_t p, const PatchDiagram& diagram,
                               std::span<const Units> shares, std::span<const Units> rest) {
    find_losses(diagram, shares, rest, std::span(losses).subspan(cover.patches.start(p)));
  };
  const auto sum = exact->sum_of_paths(make_source, keep_losses, budget);
  if (!sum) return std::nullopt;

  std::vector<Units> bounds(weights.size(), *sum);
  for (std::size_t i = 0; i < losses.size(); ++i) bounds[cover.patches.joined()[i]] -= losses[i];
  for (Units& bound : bounds) bound = exact->bound_from(bound);
  return bounds;
}

std::optional<Units> check_settlement(const Graph& graph, std::span<const Units> weights,
                                      const Settlement& settlement, const Budget& budget) {
  const auto bounds = bounds_by_vertex(weights, settlement.cover.view(),
                                       built_diagrams(graph, settlement.cover.patches), budget);
  if (!bounds) return std::nullopt;
  Units largest = 0;
  for (const Vertex v : settlement.discarded) {
    if (v < 0 || v >= graph.vertex_count()) return std::nullopt;
    largest = std::max(largest, (*bounds)[v]);
  }
  return largest;
}

}  // namespace thetaset
