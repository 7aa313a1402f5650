// How the annealers hold a stable set S. Their one move puts a vertex in, and its neighbours out.
//
// Nearly all moves are refused, so judging one must cost next to nothing. The set therefore keeps
// each vertex's loss, w(N(v) ∩ S) − w_v, up to date. Judging a move reads one number, and only a
// move that is taken visits neighbours.

#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "thetaset/graph.hpp"

namespace thetaset {

/// The weights are scaled and rounded to these, so that sums never drift. That only guides the
/// moves: callers must weigh the sets themselves.
using Loss = std::int32_t;

class Losses {
 public:
  /// The loss of a member is at least this, and any other loss is less.
  static constexpr Loss kMemberLoss = 1 << 29;
  /// losses() is padded with members to a multiple of this.
  static constexpr Vertex kBlock = 64;

  /// For v outside S, what inserting v would lose.
  std::span<const Loss> losses() const { return losses_; }
  Vertex vertex_count() const { return static_cast<Vertex>(weights_.size()); }
  bool contains(Vertex v) const { return losses_[v] >= kMemberLoss; }
  Loss weight(Vertex v) const { return weights_[v]; }
  /// In increasing order.
  std::vector<Vertex> members() const;

  /// Bit i tells whether the loss of vertex first + i is under thresholds[i].
  std::uint64_t below(Vertex first, const Loss* thresholds) const {
    const Loss* const block = &losses_[first];
    std::array<std::uint8_t, kBlock> is_below;
    for (std::size_t i = 0; i < is_below.size(); ++i)
      is_below[i] = block[i] < thresholds[i] ? 1 : 0;
    // The product gathers the low bits of eight bytes in its top byte.
    constexpr std::uint64_t kGather =
        std::endian::native == std::endian::little ? 0x0102040810204080 : 0x8040201008040201;
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < is_below.size(); i += 8) {
      std::uint64_t bytes = 0;
      std::memcpy(&bytes, &is_below[i], sizeof bytes);
      bits |= (bytes * kGather) >> 56 << i;
    }
    return bits;
  }

 protected:
  /// A member's loss is −w_v plus this.
  static constexpr Loss kMemberMark = 2 * kMemberLoss;

  /// Of the empty set. The weights must be positive.
  Losses(const Graph& graph, int threads);

  std::vector<Loss> weights_;
  std::vector<Loss> losses_;
};

}  // namespace thetaset
