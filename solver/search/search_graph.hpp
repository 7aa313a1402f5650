// The graph in the form that the search and the sampler read.
//
// Sets of vertices are rows of bits, so that removing a neighbourhood or growing a clique handles
// 64 vertices in one instruction. The vertices are renumbered into positions, in the order in which
// the greedy covers take them, so the next vertex is always the lowest bit.

#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/weights.hpp"

namespace thetaset {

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
  int words;                      ///< In one row.
  std::vector<Vertex> order;      ///< The vertex at each position.
  std::vector<Vertex> positions;  ///< The position of each vertex.
  std::vector<Word> rows;
  /// In multiples of `weight_step`.
  std::vector<Units> weights;
  Units weight_step;  ///< The greatest common divisor of the graph's weights.
  bool has_unit_weights;
  /// Whether it pays to reduce and split the candidates of each node.
  bool is_sparse;
};

}  // namespace thetaset
