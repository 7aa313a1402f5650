#include "patches/share_sweeper.hpp"

#include <algorithm>
#include <cmath>

namespace thetaset {
namespace {

// With nearly all patches unsettled, all are swept, so that the optimiser need not be set up again.
constexpr double kNearlyAll = 0.9;
// A step on a tile of this size takes a second, which is as long as a time limit can wait.
constexpr double kMostTileBytes = 3e9;
// Whatever the memory, a tile is not mostly border.
constexpr std::size_t kLeastTilePatches = 500;

constexpr double kSecondsPerSiftedShare = 7.5e-9;

}  // namespace

double ShareSweeper::bytes_for(const PatchSystem& system) {
  return ShareOptimizer::kBytesPerShare * static_cast<double>(system.share_count()) +
         ShareOptimizer::kBytesPerNode * static_cast<double>(system.node_count);
}

double ShareSweeper::start(std::vector<PatchId> patches, const SweepPlan& plan,
                           const Budget& budget) {
  plan_ = plan;
  const double part = static_cast<double>(patches.size()) / static_cast<double>(system_.size());
  const double work = kSecondsPerSiftedShare * part * static_cast<double>(system_.share_count());
  std::vector<PatchId> unsettled = unsettled_patches(system_, state_, patches);
  if (static_cast<double>(unsettled.size()) < kNearlyAll * static_cast<double>(patches.size())) {
    patches = std::move(unsettled);
  }
  const double bytes = bytes_for(system_) * patches.size() / system_.size();
  const double room = std::clamp(static_cast<double>(budget.memory()), 1.0, kMostTileBytes);
  const std::size_t count =
      std::clamp<std::size_t>(std::ceil(bytes / room), 1, 1 + patches.size() / kLeastTilePatches);
  tile_bytes_ = bytes / static_cast<double>(count);
  tiles_ = cut_into_tiles(system_, std::move(patches), count, random_);
  return work;
}

double ShareSweeper::advance(const Budget& budget) {
  if (!is_in_tile_) {
    if (optimizer_ && optimizer_->tile() != tiles_.back()) optimizer_.reset();
    const double before = optimizer_ ? optimizer_->work() : 0;
    if (!optimizer_) optimizer_.emplace(system_, state_, std::move(tiles_.back()));
    tiles_.pop_back();
    optimizer_->start(plan_.temperature, plan_.momentum, budget.threads());
    is_in_tile_ = true;
    steps_left_ = plan_.steps;
    return optimizer_->work() - before;
  }
  const double before = optimizer_->work();
  if (steps_left_-- <= 0 || !optimizer_->step(budget.threads())) {
    optimizer_->finish(budget.threads());
    is_in_tile_ = false;
  }
  return optimizer_->work() - before;
}

}  // namespace thetaset
