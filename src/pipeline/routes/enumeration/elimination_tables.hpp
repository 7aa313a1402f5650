// All the optimal sets of a narrow graph of any size, such as a tree, a strip or a chordal graph,
// by dynamic programming along an order of elimination.
//
// Eliminating a vertex v joins its later neighbours, its bag B_v, to each other, and the first of
// them is its parent. The vertices below v in that tree have no other neighbours above v than B_v.
// So for a stable set S ⊆ B_v, the most that v and those below it can add to S is
//
//     f_v(S) = max( Σ_c f_c(S ∩ B_c),   w_v + Σ_c f_c((S + v) ∩ B_c) ),
//
// where c runs over the children of v, and the second term needs S + v to be stable. Going down
// from the root, the optimal sets are the ways to choose a term that reaches each maximum. No
// choice is a dead end, so each set takes linear time.

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "checker/steps.hpp"
#include "rounding/perfect/optimal_set_source.hpp"

namespace thetaset {

/// An order of elimination with its bags. Vertices in the bags are positions in the order.
struct Elimination {
  std::vector<Vertex> order;
  /// Each in increasing order, and of fewer than 64 vertices.
  VertexLists bags;
  /// At least the number of stable sets in all the bags together.
  double entries = 0;

  double bytes() const;
  /// To fill the tables, in nominal seconds.
  double work() const;
};

/// The best of a few orders of a graph that has an edge. Nothing if each has too large a bag.
std::optional<Elimination> find_elimination(const Graph& graph);

class EliminationTables final : public OptimalSetSource {
 public:
  /// The weights must be whole numbers of the graph's WeightUnit.
  EliminationTables(const Graph& graph, Elimination elimination);

  std::optional<std::vector<Vertex>> next(const Budget& budget) override;
  bool finished() const override { return has_started_ && forks_.empty(); }
  void rewind() override;

 private:
  // Bit i stands for the i-th vertex of a bag.
  using Subset = std::uint64_t;
  // Which terms reach the maximum.
  enum class Best : std::uint8_t { skip, take, both };

  struct Table {
    std::vector<Subset> subsets;  // The stable ones, in increasing order.
    std::vector<Best> best;
    std::vector<Units> values;  // Until the parent's table is filled.

    std::size_t find(Subset subset) const;
  };

  Subset neighbors_among(Vertex v, std::span<const Vertex> bag) const;
  std::vector<Subset> stable_subsets(std::span<const Vertex> bag) const;
  bool fill_table(Vertex v, const Budget& budget);
  void descend_from(Vertex end);

  Elimination elimination_;
  Graph graph_;  // Numbered in the order of elimination.
  std::vector<Units> weights_;
  std::vector<std::vector<Vertex>> children_;
  std::vector<Table> tables_;  // Of the first vertices, as far as they are filled.

  bool has_started_ = false;
  std::vector<bool> is_chosen_;
  std::vector<Vertex> forks_;  // Skipped, where taking is as good; in decreasing order.
};

}  // namespace thetaset
