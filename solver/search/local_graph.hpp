// The candidates of one node of the search, as a graph of their own.
//
// Deep in the tree few candidates are left, and their degrees are no longer those of the whole
// graph. Numbering them anew makes the rows of bits shorter and the greedy covers better, for the
// whole subtree.

#pragma once

#include <vector>

#include "solver/search/search_graph.hpp"

namespace thetaset {

struct LocalGraph {
  using Word = SearchGraph::Word;

  /// The whole graph, in its own order.
  explicit LocalGraph(const SearchGraph& graph);
  /// Vertex k is order[k] of `parent`.
  LocalGraph(const LocalGraph& parent, std::span<const Vertex> order);

  const Word* row(Vertex v) const { return rows.data() + v * words; }
  Units weight(Vertex v) const { return weights.empty() ? 1 : weights[v]; }
  std::vector<Word> all_vertices() const;

  Vertex count;
  int words;  ///< One of kBitWidths.
  std::vector<Word> rows;
  std::vector<Vertex> positions;  ///< In the SearchGraph.
  std::vector<Units> weights;     ///< Empty if all are 1.
};

/// The candidates, by increasing degree among themselves.
std::vector<Vertex> local_order(const LocalGraph& graph,
                                std::span<const LocalGraph::Word> candidates);

}  // namespace thetaset
