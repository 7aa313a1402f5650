// The bookkeeping of a rounding that picks vertices one after another. Algorithm 3 and the dive
// share it, and differ in how they pick.
//
// It also makes the picks that need no judgement: a leaf that is at least as heavy as its neighbour
// can replace that neighbour in any set.

#pragma once

#include <span>
#include <vector>

#include "thetaset/graph.hpp"

namespace thetaset {

/// A stable set S that is being built, and the vertices I that can still join it. The weights must
/// be positive, and the graph must outlive this.
class PartialSet {
 public:
  explicit PartialSet(const Graph& graph);

  /// Adds v, which must be in I, to S, and drops it and its neighbours from I.
  void take(Vertex v);
  /// Takes isolated vertices of G[I], and leaves at least as heavy as their neighbour, until there
  /// are none. Some best completion of S holds them all.
  void take_leaves();
  /// Takes each of `candidates` in turn that is still in I, and the leaves that this makes, until
  /// it has taken `most` candidates. Returns how many it took.
  Vertex take_in_order(std::span<const Vertex> candidates, Vertex most);

  bool remains(Vertex v) const { return degree_[v] >= 0; }
  /// The degree in G[I] of a vertex of I.
  Vertex degree(Vertex v) const { return degree_[v]; }
  Vertex remaining_count() const { return remaining_count_; }
  /// I, in increasing order.
  std::vector<Vertex> remaining() const;
  /// S, in the order taken.
  const std::vector<Vertex>& taken() const { return taken_; }

 private:
  void drop(Vertex v);

  const Graph* graph_;
  std::vector<Vertex> degree_;  // −1 outside I
  std::vector<Vertex> possible_leaves_;
  std::vector<Vertex> taken_;
  Vertex remaining_count_;
};

/// How many picks fit in a round that is to take `share` of a sparse graph's vertices. A pick
/// removes its neighbours too, so the denser the graph, the fewer fit.
double room_for_picks(const Graph& graph, double share);

}  // namespace thetaset
