// The function that the optimiser minimises: the sum of the smoothed values of a tile's patches
// (soft_diagram.hpp), as a function of how far the shares have moved.
//
// The optimiser's vectors have one *slot* for each share, and the slots of one vertex lie together,
// since those are the ones that must keep their sum. This class knows which slot is whose.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "patches/patch_system.hpp"
#include "patches/soft_diagram.hpp"
#include "patches/tiling.hpp"

namespace thetaset {

class SmoothedBound {
 public:
  /// The system and the state must outlive it.
  SmoothedBound(const PatchSystem& system, PatchShares& state, Tile tile);

  const Tile& tile() const { return tile_; }
  std::size_t slot_count() const { return slots_.size(); }
  /// The k-th vertex of the tile has the slots from vertex_starts()[k] up to the next start.
  std::span<const std::uint32_t> vertex_starts() const { return vertex_starts_; }

  /// The next evaluation makes every soft diagram anew.
  void set_temperature(double temperature);
  /// The state's `moves`, by slot.
  void read_moves(std::span<float> moves) const;

  /// The value, in multiples of T, and each slot's chance, once each share has moved by T times its
  /// offset. It may add an offset to the share in the state, and then sets it to 0.
  double evaluate(std::span<float> offsets, std::span<float> chances, int threads);
  /// Adds the offsets to the shares, and writes the rest of the tile's state.
  void store(std::span<const float> offsets, std::span<const float> chances,
             std::span<const float> moves, int threads);

  /// In nominal seconds.
  double work() const { return work_; }

 private:
  struct Scratch;
  struct Sum {
    double value = 0;
    double work = 0;
  };

  void number_slots();
  std::span<const std::uint32_t> slots_of(std::size_t k) const {
    return std::span(slots_).subspan(patch_starts_[k], patch_starts_[k + 1] - patch_starts_[k]);
  }
  std::span<double> shares_of(std::size_t k) const {
    return std::span(state_.shares).subspan(system_.patches.start(tile_[k]), slots_of(k).size());
  }
  Sum evaluate_patch(std::size_t k, std::span<float> offsets, std::span<float> chances,
                     Scratch& scratch);
  // Σ term(k, scratch) over the tile's patches, in an order that does not depend on the threads.
  template <typename Term>
  double sum_over_patches(int threads, Term&& term);

  const PatchSystem& system_;
  PatchShares& state_;
  Tile tile_;
  std::vector<SoftDiagram> diagrams_;
  std::vector<std::uint32_t> patch_starts_;  // In `slots_`.
  std::vector<std::uint32_t> slots_;         // Patch by patch.
  std::vector<std::uint32_t> vertex_starts_;
  double temperature_ = 0;
  bool has_diagrams_ = false;
  double work_ = 0;
};

}  // namespace thetaset
