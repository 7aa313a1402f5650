// A graph as the sweep walks it (sweep.hpp): a list of edges for the products, and a list of arcs
// for the gradients, both cut into blocks of vertices.
//
// The edges are those of Graph::edges(), padded to whole vectors. A block takes the vectors that
// start among the edges from its vertices to higher ones. So once the blocks up to b have had their
// products, the vertices of b have all that they need. Within a block the arcs are sorted by the
// degree of their tails, so that the processor can predict where each vertex's loop ends.

#pragma once

#include <cstdint>
#include <vector>

#include "solver/sdp/low_rank/aligned_vector.hpp"
#include "thetaset/graph.hpp"

namespace thetaset {

/// The entries of the widest vector.
inline constexpr int kWidestVector = 16;
/// A block's gradients stay in the first-level cache.
inline constexpr int kBlockVertices = 64;

struct SweepLayout {
  struct Arc {
    Vertex head = 0;
    std::uint32_t edge = 0;
  };
  struct Block {
    std::int64_t first_edge = 0;
    std::int64_t first_arc = 0;
    Vertex reach = 0;  ///< The last block that needs one of this block's products.
  };

  /// An arc names its edge in 32 bits.
  static constexpr std::int64_t kMostEdges = UINT32_MAX - kWidestVector;
  /// How far the sweep may look ahead in `edges` and `arcs`.
  static constexpr int kLookAhead = 24;

  explicit SweepLayout(const Graph& graph);

  Vertex block_count() const { return static_cast<Vertex>(blocks.size()) - 1; }
  std::int64_t padded_vertices() const { return std::ssize(degrees); }
  std::int64_t padded_edges() const { return blocks.back().first_edge; }

  Vertex vertex_count;
  std::int64_t edge_count;
  /// Whether neighbours lie so far apart that it pays to ask for their rows early.
  bool is_scattered;

  std::vector<Block> blocks;  ///< With one more, where the last ends.
  AlignedVector<Edge> edges;  ///< The padding joins vertex 0 to itself.
  AlignedVector<Arc> arcs;
  /// For each place in a block: which of its vertices has its arcs there, and how many.
  std::vector<std::uint8_t> tails;
  std::vector<Vertex> degrees;
};

}  // namespace thetaset
