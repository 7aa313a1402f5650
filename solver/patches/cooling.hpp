// Finds good shares for a fixed system of patches, by lowering the temperature level by level.
//
// At a high temperature the smoothed bound is easy to minimise, but far from the true one. Its
// minimum moves smoothly as T falls, so each level starts from the last, and from a guess that the
// shares will go on as they went. A start at a low temperature is far worse: no share can move by
// more than a few T in a step, so what the warm levels leave undone stays undone.

#pragma once

#include <memory>
#include <span>

#include "arithmetic/directed.hpp"
#include "patches/share_sweeper.hpp"

namespace thetaset {

class Cooling {
 public:
  /// In multiples of the mean weight. There the chances are soft on every scale of a patch.
  static constexpr double kFirstTemperature = 0.1;
  /// About so many levels bring unit weights to where the bound no longer moves.
  static constexpr int kUsualLevels = 10;

  /// Goes on from `state`, after `levels` earlier ones, of which the last was at `temperature`.
  /// With none, the first is at `temperature`. `weights` have a mean of 1, and must outlive it.
  Cooling(std::shared_ptr<const PatchSystem> system, PatchShares state,
          std::span<const double> weights, double temperature, int levels, std::uint64_t seed);
  Cooling(const Cooling&) = delete;
  Cooling& operator=(const Cooling&) = delete;

  /// Takes one step, and returns the work done. A level that begins is at `factor` times the last
  /// temperature, and takes `steps` of them.
  double advance(double factor, int steps, const Budget& budget);
  /// The functions below speak of the latest level, and need this.
  bool is_between_levels() const { return sweeper_.is_done(); }

  int levels() const { return levels_; }
  double temperature() const { return temperature_; }
  /// The bound, in plain floating point.
  double estimate() const { return estimate_; }
  /// By how much the latest level lowered it, scaled up by how much cheaper than the first it was.
  /// Infinite after the first.
  double latest_yield() const { return latest_yield_; }
  const std::shared_ptr<const PatchSystem>& system() const { return system_; }
  const PatchShares& state() const { return state_; }
  PatchShares take_state() && { return std::move(state_); }

  /// What its optimiser holds.
  double sweep_bytes() const { return sweeper_.held_bytes(); }

 private:
  std::shared_ptr<const PatchSystem> system_;
  PatchShares state_;
  std::span<const double> weights_;
  ShareSweeper sweeper_;
  double temperature_;
  int levels_;
  double estimate_ = kInfinity;
  double latest_yield_ = 0;
  double level_work_ = 0;
  double dearest_level_ = 0;
};

/// Whether further levels could close a noticeable share of the gap, after one with this yield.
bool is_worth_cooling(double temperature, double latest_yield, double gap);

}  // namespace thetaset
