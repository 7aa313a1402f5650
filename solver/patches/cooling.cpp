#include "patches/cooling.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace thetaset {
namespace {

// Shares that are linear in T would repeat their latest move, in multiples of T, exactly. A little
// more lets the slow, far-reaching moves catch up: on a mesh of 10⁴ vertices at 12 steps a level,
// it takes a sixth off the gap.
constexpr float kMomentum = 1.15F;
// The gains of the levels fall geometrically, so all that remains is about the latest gain again.
constexpr double kLeastShareOfGap = 0.03;
// Even a level with nothing to do costs about this share of the first, for its proof.
constexpr double kLeastLevelCost = 0.1;
// Here a move of T is lost in the last digits of a share.
constexpr double kColdest = 1e-14;

}  // namespace

Cooling::Cooling(std::shared_ptr<const PatchSystem> system, PatchShares state,
                 std::span<const double> weights, double temperature, int levels,
                 std::uint64_t seed)
    : system_(std::move(system)),
      state_(std::move(state)),
      weights_(weights),
      sweeper_(*system_, state_, seed),
      temperature_(temperature),
      levels_(levels) {}

double Cooling::advance(double factor, int steps, const Budget& budget) {
  double work = 0;
  if (is_between_levels()) {
    if (levels_ > 0) temperature_ *= factor;
    // The first level's move is from the equal shares, and says nothing of the path.
    const SweepPlan plan{temperature_, steps, levels_ >= 2 ? kMomentum : 0};
    work += sweeper_.start(all_patches(*system_), plan, budget);
  }
  if (!sweeper_.is_done()) work += sweeper_.advance(budget);
  level_work_ += work;
  if (!sweeper_.is_done()) return work;

  // What single precision loses of the sums is some 1e-6 T a level, and would stay as T falls.
  if (++levels_ % 4 == 0) rebalance(*system_, weights_, state_);
  const double reached = std::accumulate(state_.values.begin(), state_.values.end(), 0.0);
  dearest_level_ = std::max(dearest_level_, level_work_);
  const double cost = std::max(std::exchange(level_work_, 0) / dearest_level_, kLeastLevelCost);
  latest_yield_ = (std::exchange(estimate_, reached) - reached) / cost;
  return work;
}

bool is_worth_cooling(double temperature, double latest_yield, double gap) {
  return temperature > kColdest && latest_yield > kLeastShareOfGap * gap;
}

}  // namespace thetaset
