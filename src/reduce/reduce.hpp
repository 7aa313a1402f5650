// Reductions: rules that shrink a graph without losing its best stable set.
//
// They run before any solver, and settle the easy parts of a graph. Each step decides some vertices
// or merges them, and adds what it is sure to gain to an offset, so that
//
//   α(original) = offset + α(kernel).
//
// Some rules keep θ in the same way. The kernel logs its steps, for two readers: lift() turns a set
// of the kernel into one of the original, and the checker replays the steps, trusting nothing in
// this folder. Weights are whole numbers of a WeightUnit, so every comparison is exact.
//
// This is the folder's entry point. reducer.hpp holds the rules, and kernelizer.hpp their order.
// cyclic_struction.hpp goes on where these rules end.

#pragma once

#include <span>
#include <vector>

#include "checker/steps.hpp"
#include "graph/weights.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// Which reductions may be used. Vertices of weight ≤ 0 are always dropped.
struct RuleSet {
  bool leaves = false;      ///< Isolated vertices, and leaves at least as heavy as their neighbour.
  bool simplicial = false;  ///< A vertex whose neighbours form a clique.
  bool heavy = false;       ///< A vertex that outweighs every stable set of its neighbours.
  bool domination = false;  ///< A vertex that a neighbour can always replace.
  bool twins = false;       ///< Two vertices with the same neighbours.
  bool crowns = false;      ///< A stable set that pays for all its neighbours.
  bool folds = false;       ///< A vertex whose neighbours form a stable set.
  bool funnels = false;     ///< A vertex whose neighbours but one form a clique.
  bool unconfined = false;  ///< A vertex that some best set is shown to avoid.

  friend bool operator==(const RuleSet&, const RuleSet&) = default;

  static constexpr RuleSet none() { return {}; }
  /// Those of the paper's Algorithm 3.
  static constexpr RuleSet paper() { return {.leaves = true}; }
  /// Those that keep θ as well as α.
  static constexpr RuleSet theta() {
    return {.leaves = true,
            .simplicial = true,
            .heavy = true,
            .domination = true,
            .twins = true,
            .crowns = true};
  }
  /// All of them; they keep α.
  static constexpr RuleSet stable_set() {
    RuleSet rules = theta();
    rules.folds = rules.funnels = rules.unconfined = true;
    return rules;
  }
};

/// What reductions leave of a graph: in units, α(original) = offset + α(graph, weights).
struct Kernel {
  /// Its weights are positive: `weights`, rounded up to doubles.
  Graph graph;
  std::vector<Units> weights;
  Units offset = 0;
  /// For ThetaTotals, which turns bounds on θ(graph) into bounds on θ(original). Only
  /// reduce() sets it.
  Units excess = 0;
  StepLog steps;
  /// Whether rules that were too dear for reduce_while_cheap() may still apply.
  bool was_cut_short = false;

  /// A stable set of the original graph, in increasing order, that weighs at least `offset` more
  /// than the stable set `kernel_set`. It need not be maximal.
  std::vector<Vertex> lift(std::span<const Vertex> kernel_set) const;
  /// A stable set of the kernel that weighs at most `offset` less than the stable `original_set`.
  std::vector<Vertex> project(std::span<const Vertex> original_set) const;
  /// For each vertex of `graph`, the original vertex that it is, or around which a step made it.
  std::vector<Vertex> origins() const;
  double bytes() const;

  /// Becomes a kernel of its own `graph`, with the logs of both.
  void go_on_with(Kernel later);
  /// Readies the log to follow another: the original vertex v becomes originals[v], and those that
  /// it made count on from `first_made`.
  void renumber(std::span<const Vertex> originals, Vertex first_made);
  /// Takes over the steps and the offset of a kernel that has been renumbered.
  void append_log(const Kernel& later);

  /// The number that the steps use for each vertex of `graph`, increasing.
  std::vector<Vertex> vertices;
  /// For each step, the neighbours that lift() and project() need to know.
  VertexLists surroundings;
  Vertex original_count = 0;
  Vertex made_count = 0;  ///< Folds and structions make vertices, numbered on from original_count.
};

/// Takes near-linear time. If the budget expires, the kernel is valid but larger.
Kernel reduce(const Graph& graph, const WeightUnit& unit, RuleSet rules, const Budget& budget = {});
/// The same for exact `weights`, which the graph holds rounded up, as a kernel's graph does.
Kernel reduce(const Graph& graph, std::span<const Units> weights, const WeightUnit& unit,
              RuleSet rules, const Budget& budget = {});

/// All the rules, for as long as what they remove pays for their work, and by regions on all
/// threads where the graph has small borders. On most small graphs this is the kernel of reduce().
/// The threads change nothing in it.
Kernel reduce_while_cheap(const Graph& graph, std::vector<Units> weights, const WeightUnit& unit,
                          const Budget& budget = {});

/// The same, or the graph as it is if time is short and samples show that little would go.
Kernel reduce_unless_hurried(const Graph& graph, std::vector<Units> weights, const WeightUnit& unit,
                             const Budget& budget);

}  // namespace thetaset
