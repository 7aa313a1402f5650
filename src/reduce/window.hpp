// A small part of a graph as a matrix of bits, with undo. Cyclic struction works here.
//
// Structions make cliques of dozens of vertices, and most of them are undone. With rows of bits,
// comparing two neighbourhoods takes a few words, and all of it stays in the cache. A vertex lives
// in a slot, which a later vertex may use again.

#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/weights.hpp"

namespace thetaset {

using Slot = std::int32_t;
using SlotWord = std::uint64_t;
inline constexpr int kSlotsPerWord = 64;

inline std::size_t word_of(Slot slot) { return static_cast<std::uint32_t>(slot) / kSlotsPerWord; }
inline SlotWord bit_of(Slot slot) { return SlotWord{1} << (slot & (kSlotsPerWord - 1)); }
inline bool has_slot(std::span<const SlotWord> set, Slot v) {
  return (set[word_of(v)] & bit_of(v)) != 0;
}
inline void add_slot(std::span<SlotWord> set, Slot v) { set[word_of(v)] |= bit_of(v); }
inline void drop_slot(std::span<SlotWord> set, Slot v) { set[word_of(v)] &= ~bit_of(v); }
/// The least of the slots `bits` of the word with this index.
inline Slot first_slot(std::size_t word, SlotWord bits) {
  return static_cast<Slot>(word * kSlotsPerWord) + std::countr_zero(bits);
}

/// In increasing order. Each word is read when its turn comes.
template <typename Visit>
void for_each_slot(std::span<const SlotWord> set, Visit&& visit) {
  for (std::size_t word = 0; word < set.size(); ++word) {
    for (SlotWord bits = set[word]; bits != 0; bits &= bits - 1) visit(first_slot(word, bits));
  }
}

/// A set of slots without its empty words. A neighbourhood has few others.
struct PackedSlots {
  std::vector<std::uint32_t> words;
  std::vector<SlotWord> bits;

  void assign(std::span<const SlotWord> set);
  std::size_t size() const { return words.size(); }
};

/// A vertex is inner if all its neighbours are in the window.
class Window {
 public:
  /// Empties it, and gives it room for at least `capacity` vertices.
  void reset(Slot capacity);

  std::size_t words() const { return words_; }
  Slot capacity() const { return static_cast<Slot>(words_ * kSlotsPerWord); }
  Slot spare_slots() const { return capacity() - vertex_count() - Slot(removed_.size()); }
  Slot vertex_count() const { return totals_.vertices; }
  std::int64_t edge_count() const { return totals_.edges; }
  Units total_weight() const { return totals_.weight; }
  /// How many vertices it has had, without those that were undone.
  Vertex numbers_used() const { return totals_.numbers; }

  std::span<const SlotWord> alive() const { return alive_; }
  std::span<const SlotWord> row(Slot v) const { return {&rows_[v * words_], words_}; }
  Units weight(Slot v) const { return weights_[v]; }
  Slot degree(Slot v) const { return degrees_[v]; }
  /// Vertices are numbered in the order in which they were added.
  Vertex number(Slot v) const { return numbers_[v]; }
  bool is_inner(Slot v) const { return !has_slot(border_, v); }
  bool has_inner_neighbors_only(Slot v) const;

  /// Takes the least free slot.
  Slot add_vertex(Units weight, bool is_inner = true);
  /// For two vertices that are not adjacent. After commit(), one of them must be newer than that.
  void connect(Slot u, Slot v) {
    add_slot(own_row(u), v);
    add_slot(own_row(v), u);
    ++degrees_[u];
    ++degrees_[v];
    ++totals_.edges;
  }
  void remove(Slot v);

  /// Makes the present graph the one that undo() returns to.
  void commit();
  void undo();

 private:
  struct Totals {
    Slot vertices = 0;
    Vertex numbers = 0;
    std::int64_t edges = 0;
    Units weight = 0;
  };

  std::span<SlotWord> own_row(Slot v) { return {&rows_[v * words_], words_}; }

  std::size_t words_ = 0;
  std::vector<SlotWord> rows_;
  std::vector<Units> weights_;
  std::vector<Slot> degrees_;
  std::vector<Vertex> numbers_;
  std::vector<SlotWord> alive_;
  std::vector<SlotWord> border_;
  Totals totals_;

  std::vector<SlotWord> committed_;
  Totals committed_totals_;
  /// The committed vertices that have gone, in order. They keep their slots and their last rows.
  std::vector<Slot> removed_;
};

}  // namespace thetaset
