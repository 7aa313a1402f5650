// Chooses what each annealing cycle of the local search works on.
//
// Fixing the best set outside a part of the graph, and closing the vertices next to what is fixed,
// leaves a smaller problem. Any stable set of it completes to a stable set of the whole graph. So a
// cycle can spend its work where a gain is likely, at a temperature that suits the weights there.

#pragma once

#include <deque>
#include <span>
#include <vector>

#include "arithmetic/directed.hpp"
#include "arithmetic/random.hpp"
#include "graph/subgraph.hpp"

namespace thetaset {

/// What one cycle of the search works on.
struct Subproblem {
  /// The vertices that may change. Its weights guide the moves, and may differ from the true ones.
  Subgraph part;
  /// The best set within the part, in the part's numbers.
  std::vector<Vertex> start;
  /// The best set outside the part, none of it adjacent to the part.
  std::vector<Vertex> fixed;

  /// `fixed` and a set of the part, in increasing order.
  std::vector<Vertex> complete(std::span<const Vertex> set) const;
};

/// Fixes the stable set `best`, which is increasing, on the vertices that are not `open`.
Subproblem subproblem_of(const Graph& graph, std::span<const Vertex> best, std::vector<bool> open);

/// Chooses subproblems in turn: the whole graph; ever lighter vertices alone, which one temperature
/// would not serve; the vertices on which the recent sets disagree; and the focus, if there is one.
/// All sets are increasing.
class SubproblemChooser {
 public:
  /// The graph must have an edge, and outlive this.
  SubproblemChooser(const Graph& graph, std::uint64_t seed) : graph_(graph), random_(seed) {}

  /// Notes a good set that was found apart from the best one.
  void remember(std::vector<Vertex> set);
  /// Names the vertices around which a gain is likeliest, or none.
  void focus_on(std::vector<Vertex> vertices);
  /// Its part has an edge.
  Subproblem next(std::span<const Vertex> best);

 private:
  std::vector<bool> next_open_vertices(std::span<const Vertex> best);
  void plan_focused_cycles();
  std::vector<int> count_votes() const;
  void perturb(Subgraph& part);

  const Graph& graph_;
  Random random_;
  std::deque<std::vector<Vertex>> recent_;
  std::vector<Vertex> focus_;
  std::size_t focused_cycles_left_ = 0;
  double ceiling_ = kInfinity;  // On the weights of the next subproblem.
};

}  // namespace thetaset
