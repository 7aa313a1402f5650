// Judges a set that comes with no proof: whether it is stable and maximal, and what it weighs.

#include "graph/restriction.hpp"
#include "graph/weights.hpp"
#include "support/float_mode.hpp"
#include "thetaset/sets.hpp"

namespace thetaset {
namespace {

CheckResult judge_set(const Graph& graph, std::span<const Vertex> list, SetKind kind) {
  const DefaultFloatMode mode;
  const std::vector<Vertex> set = as_vertex_set(graph, list, "the set");
  if (const auto pair = find_clash(graph, set, kind)) return {.conflict = pair};

  CheckResult result{.stable = true, .size = static_cast<Vertex>(set.size())};
  std::vector<bool> is_blocked = clashes_with(graph, set, kind);
  double negative_weight = 0;
  for (const Vertex v : set) {
    is_blocked[v] = true;
    if (graph.weight(v) < 0) negative_weight += graph.weight(v);
  }
  // The sum that solve() and verify() report for the same set.
  const WeightUnit unit(graph);
  result.weight = unit.value_nearest(unit.units_down(graph, set)) + negative_weight;

  double heaviest = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    if (is_blocked[v] || graph.weight(v) <= heaviest) continue;
    heaviest = graph.weight(v);
    result.addable = v;
  }
  result.maximal = !result.addable;
  return result;
}

}  // namespace

CheckResult check_stable_set(const Graph& graph, std::span<const Vertex> set) {
  return judge_set(graph, set, SetKind::stable);
}

CheckResult check_clique(const Graph& graph, std::span<const Vertex> set) {
  return judge_set(graph, set, SetKind::clique);
}

}  // namespace thetaset
