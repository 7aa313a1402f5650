// The stable set that the annealer changes.
//
// Nearly all moves are refused, so judging one must cost next to nothing. The set therefore keeps
// each vertex's loss, w(N(v) ∩ S) − w_v, up to date. Judging a move reads one number, and only a
// move that is taken visits neighbours.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "thetaset/graph.hpp"

namespace thetaset {

/// A stable set S under the one move of the annealer: put a vertex in, and its neighbours
/// out. It remembers the heaviest set that it has been.
///
/// The weights are scaled and rounded to 32-bit integers, so that sums never drift. That only
/// guides the moves: callers must weigh the sets themselves.
class MovingSet {
 public:
  /// The loss of a member is at least this, and any other loss is less.
  static constexpr std::int32_t kMemberLoss = 1 << 29;
  /// losses() is padded with members to a multiple of this.
  static constexpr Vertex kBlock = 64;

  /// Starts empty. The weights must be positive, and the graph must outlive this.
  explicit MovingSet(const Graph& graph);

  /// Moves to `set`, and forgets the peak.
  void assign(std::span<const Vertex> set);
  /// Inserts v, which must be outside S, and then each vertex that gains by what was put out, until
  /// none does.
  void insert_and_refill(Vertex v);

  /// For v outside S, w(N(v) ∩ S) − w_v: what inserting v would lose.
  std::span<const std::int32_t> losses() const { return losses_; }
  Vertex vertex_count() const { return graph_->vertex_count(); }
  bool contains(Vertex v) const { return losses_[v] >= kMemberLoss; }
  std::int32_t weight(Vertex v) const { return weights_[v]; }
  /// In increasing order.
  std::vector<Vertex> members() const;

  /// The heaviest set since forget_peak(), in increasing order.
  std::vector<Vertex> peak();
  void forget_peak();

  /// Of the moves so far, in nominal seconds.
  double work() const;

 private:
  void insert(Vertex v);
  void evict(Vertex member);
  void save_peak();

  const Graph* graph_;
  std::vector<std::int32_t> weights_;
  std::vector<std::int32_t> losses_;
  std::int64_t weight_ = 0;
  std::vector<Vertex> evicted_;  // Scratch space.
  std::vector<Vertex> gainers_;  // Its first gainer_count_ entries may have a negative loss.
  std::size_t gainer_count_ = 0;

  // Copying each new peak would be quadratic, so the flips since then are logged for a while.
  std::int64_t peak_weight_ = 0;
  bool peak_is_saved_ = false;
  std::vector<Vertex> flips_since_peak_;
  std::vector<Vertex> saved_peak_;

  std::int64_t flips_ = 0;
  std::int64_t arcs_ = 0;
};

}  // namespace thetaset
