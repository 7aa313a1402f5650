// Renumbers a large graph so that neighbours lie close together in memory, which speeds up every
// sweep over its rows. The solver and the verifier work on the renumbered graph, and carry sets,
// factors and duals between it and the user's numbers.

#pragma once

#include <cstdint>
#include <vector>

#include "graph/subgraph.hpp"
#include "thetaset/relaxation.hpp"

namespace thetaset {

/// Graphs up to this size fit in the cache in any order.
inline constexpr Vertex kMostUnorderedVertices = 4096;

/// The edges whose ends are seldom in the cache together.
std::int64_t count_far_edges(const Graph& graph, int threads = 1);

/// locality_order(), if it brings more neighbours close together than the graph's own numbers do;
/// otherwise nothing. The margins of a stored Cholesky proof depend on it.
std::vector<Vertex> better_order(const Graph& graph, int threads = 1);

/// A graph in another order, and the way there and back for its values. Values that are empty stay
/// so, and any others must be of the graph's size.
class Renumbering {
 public:
  /// Vertex k becomes order[k] of the source, which must outlive it. No order changes nothing.
  Renumbering(const Graph& source, std::vector<Vertex> order);

  const Graph& graph() const { return changes() ? part_.graph : source_; }
  bool changes() const { return !part_.vertices.empty(); }

  enum class Toward { renumbered, source };
  /// Any number of values for each vertex.
  std::vector<double> on_vertices(std::vector<double> values, Toward toward) const;
  std::vector<double> on_edges(std::vector<double> values, Toward toward) const;
  /// Needs changes().
  Vertex carry(Vertex v, Toward toward) const {
    return toward == Toward::source ? part_.vertices[v] : positions_[v];
  }
  /// The result is increasing if the set was.
  std::vector<Vertex> carry(std::vector<Vertex> set, Toward toward) const;
  Factor carry(Factor factor, Toward toward) const;
  Dual carry(Dual dual, Toward toward) const;

 private:
  const Graph& source_;
  Subgraph part_;
  std::vector<Vertex> positions_;
  std::vector<std::int64_t> source_edges_;
};

}  // namespace thetaset
