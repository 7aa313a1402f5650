#pragma once

#include <span>
#include <vector>

#include "checker/steps.hpp"
#include "graph/weights.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// Which reductions may be used. Vertices of weight ≤ 0 are always dropped.
struct RuleSet {
  bool leaves = false;  ///< Isolated vertices, and leaves at least as heavy as their neighbour.
  bool simplicial = false;
  bool heavy = false;
  bool domination = false;
  bool twins = false;
  bool crowns = false;
  bool folds = false;
  bool funnels = false;
  bool unconfined = false;

  static constexpr RuleSet none() { return {}; }
  static constexpr RuleSet paper() { return {.leaves = true}; }
  /// Those that keep θ as well as α.
  static constexpr RuleSet theta() { return {true, true, true, true, true, true}; }
  static constexpr RuleSet stable_set() {
    return {true, true, true, true, true, true, true, true, true};
  }
};

/// What reductions leave of a graph: in units, α(original) = offset + α(graph, weights).
struct Kernel {
  /// Its weights are positive: `weights`, rounded up to doubles.
  Graph graph;
  std::vector<Units> weights;
  Units offset = 0;
  /// For ThetaTotals, which turns bounds on θ(graph) into bounds on θ(original).
  Units excess = 0;
  StepLog steps;

  /// A stable set of the original graph, in increasing order, that weighs at least `offset` more
  /// than the stable set `kernel_set`. It need not be maximal.
  std::vector<Vertex> lift(std::span<const Vertex> kernel_set) const;
  /// A stable set of the kernel that weighs at most `offset` less than the stable `original_set`.
  std::vector<Vertex> project(std::span<const Vertex> original_set) const;

  /// The number that the steps use for each vertex of `graph`, increasing.
  std::vector<Vertex> vertices;
  /// For each step, the neighbours that lift() and project() need to know.
  VertexLists surroundings;
  Vertex original_count = 0;
  Vertex fold_count = 0;
};

/// Takes near-linear time. If the budget expires, the kernel is valid but larger.
Kernel reduce(const Graph& graph, const WeightUnit& unit, RuleSet rules, const Budget& budget = {});

}  // namespace thetaset
