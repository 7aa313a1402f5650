// The plan of the multifrontal factorisation (multifrontal.hpp), made once for a graph and an
// order. Columns with nearly the same pattern are merged into one front, so that the work is done
// by dense matrix products. The plan says where each entry and each Schur complement goes, and how
// much work and memory each subtree takes.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "definite/fill.hpp"

namespace thetaset {

/// The plan of a multifrontal factorisation of [A b; bᵀ 0], for a matrix A on a graph. Each front
/// is a dense matrix: a few pivots, the rows that those fill, and last the row of b. It sums its
/// own columns of A and its children's Schur complements. Merged columns add only exact zeros to
/// the fill.
struct FrontTree {
  static constexpr Vertex kNone = -1;

  struct Node {
    Vertex first_column = 0;
    Vertex pivots = 0;
    Vertex order = 1;
    /// The first child has the most work.
    Vertex first_child = kNone;
    Vertex next_sibling = kNone;
    std::int64_t first_place = 0;
    /// Of its whole subtree, on one thread: flops or their like, and the most bytes at one time.
    double work = 0;
    double peak_bytes = 0;
  };
  /// An entry of A under the diagonal.
  struct Entry {
    std::int64_t edge = 0;
    Vertex place = 0;  ///< Its row in the front.
  };

  FrontTree(const Graph& graph, std::span<const Vertex> order, const Fill& fill);

  /// The rows of the parent's front that take the node's Schur complement.
  std::span<const Vertex> places_of(const Node& node) const {
    return std::span(places).subspan(node.first_place, node.order - node.pivots);
  }
  /// Its own, and those of a factorisation on one thread.
  double bytes() const;

  /// Children come before parents. The last has no pivots, and only the row of b.
  std::vector<Node> nodes;
  std::vector<Vertex> places;
  /// For each column: its vertex, and where its entries start.
  std::vector<Vertex> vertices;
  std::vector<std::int64_t> first_entry;
  std::vector<Entry> entries;
};

}  // namespace thetaset
