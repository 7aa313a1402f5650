// The stable sets among the neighbours of a vertex v, of which a struction makes its new vertices.
//
// A set is heavy if it outweighs v. Its outer neighbours are those outside N[v]. A heavy set is not
// needed if another is as heavy and has no other outer neighbours; the rest are kept. The order of
// the sets, and which of two equal ones is kept, are those of docs/certificates.md, since the
// checker must number the new vertices in the same way.

#pragma once

#include <cstdint>
#include <vector>

#include "reduce/window.hpp"

namespace thetaset {

class StableSets {
 public:
  /// Finds the sets of an inner vertex with inner neighbours. Gives up, and returns false, as soon
  /// as it seems that more than `most_kept` would be kept.
  bool find(const Window& window, Slot v, std::size_t most_kept);

  std::size_t kept_count() const { return kept_.size(); }
  /// By how much the k-th kept set outweighs v.
  Units gain(std::size_t k) const { return sets_[kept_[k]].gain; }
  template <typename Visit>
  void for_each_outer_neighbor(std::size_t k, Visit&& visit) const {
    const SlotWord* const outer = outer_of(kept_[k]);
    for (std::size_t i = 0; i < outer_.size(); ++i) {
      for (SlotWord bits = outer[i]; bits != 0; bits &= bits - 1) {
        visit(first_slot(outer_.words[i], bits));
      }
    }
  }

  /// Writes what Kernel needs to carry sets across the step: the number of kept sets, and then
  /// each heavy set, the kept ones first. A set is the positions of its members, which are
  /// `positions[slot]`, and then ~k for the kept set k that stands in for it.
  void write_table(std::span<const Vertex> positions, std::vector<Vertex>& table) const;

  /// About the number of words read so far.
  std::int64_t work() const { return work_; }

 private:
  // An earlier set with one more member. Set 0 is empty.
  struct Set {
    Units gain = 0;
    std::uint32_t parent = 0;
    Slot last = 0;
    std::uint32_t better = 0;  // A heavy set that makes this one needless, or 0.
  };

  bool extend(const Window& window, std::uint32_t parent, std::size_t first_candidate);
  void find_outer_vertices(const Window& window, Slot v);
  bool keep_needed(const Window& window, std::size_t most_at_once);
  void offer(std::uint32_t set);
  const SlotWord* outer_of(std::size_t set) const { return outers_.data() + set * outer_.size(); }

  PackedSlots neighbors_;
  PackedSlots outer_;
  std::vector<Set> sets_;
  std::vector<std::uint32_t> kept_;
  std::vector<SlotWord> candidates_;  // For each depth of extend(), in the words of neighbors_.
  std::vector<SlotWord> outers_;      // For each set, in the words of outer_.
  std::vector<SlotWord> reached_;
  std::size_t most_sets_ = 0;
  std::size_t heavy_left_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace thetaset
