#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/weights.hpp"

namespace thetaset {

/// A graph as the search sees it: renumbered into positions, with a row of bits for each.
struct SearchGraph {
  using Word = std::uint64_t;

  /// Throws ResourceError for more than kMostSearchVertices vertices.
  SearchGraph(const Graph& graph, std::span<const Units> graph_weights);

  const Word* row(Vertex position) const { return rows.data() + position * words; }
  /// The graph's own vertices, in increasing order.
  std::vector<Vertex> vertices_at(std::span<const Vertex> set) const;

  static Word bit(Vertex v) { return Word{1} << (v & 63); }
  static bool contains(const Word* set, Vertex v) { return (set[v >> 6] & bit(v)) != 0; }
  static void insert(Word* set, Vertex v) { set[v >> 6] |= bit(v); }
  static void erase(Word* set, Vertex v) { set[v >> 6] &= ~bit(v); }
  static Vertex lowest(int word, Word bits) { return 64 * word + std::countr_zero(bits); }

  /// Calls visit(v) for each v in both sets.
  template <typename Visit>
  void for_each_common(const Word* first, const Word* second, Visit&& visit) const {
    for (int i = 0; i < words; ++i) {
      for (Word bits = first[i] & second[i]; bits != 0; bits &= bits - 1) visit(lowest(i, bits));
    }
  }

  Vertex count;
  int words;
  std::vector<Vertex> order;
  std::vector<Vertex> positions;
  std::vector<Word> rows;
  /// In multiples of `weight_step`.
  std::vector<Units> weights;
  Units weight_step;
  bool has_unit_weights;
  /// Whether it pays to reduce and split the candidates of each node.
  bool is_sparse;
};

}  // namespace thetaset
