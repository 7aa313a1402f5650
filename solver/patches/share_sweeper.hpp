// One sweep over the unsettled patches at one temperature, in slices. Both the cooling of the bound
// and the rounding move their shares through this.

#pragma once

#include <optional>
#include <vector>

#include "arithmetic/random.hpp"
#include "patches/share_optimizer.hpp"
#include "support/budget.hpp"

namespace thetaset {

struct SweepPlan {
  double temperature = 0;
  int steps = 0;
  /// As for ShareOptimizer::start().
  float momentum = 0;
};

class ShareSweeper {
 public:
  /// The system and the state must outlive it.
  ShareSweeper(const PatchSystem& system, PatchShares& state, std::uint64_t seed)
      : system_(system), state_(state), random_(seed) {}

  /// Plans a sweep over the unsettled ones of `patches`, in as many tiles as the budget's memory
  /// calls for. Returns the work done.
  double start(std::vector<PatchId> patches, const SweepPlan& plan, const Budget& budget);
  /// Takes one step, and returns the work done. The state is whole again once is_done().
  double advance(const Budget& budget);
  bool is_done() const { return tiles_.empty() && !is_in_tile_; }

  /// What a sweep in one tile takes.
  static double bytes_for(const PatchSystem& system);
  double held_bytes() const { return optimizer_ ? tile_bytes_ : 0; }

 private:
  const PatchSystem& system_;
  PatchShares& state_;
  Random random_;
  SweepPlan plan_;
  std::vector<Tile> tiles_;  // Those still to come.
  std::optional<ShareOptimizer> optimizer_;
  double tile_bytes_ = 0;
  bool is_in_tile_ = false;
  int steps_left_ = 0;
};

}  // namespace thetaset
