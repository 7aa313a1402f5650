// Decides which moves of simulated annealing are taken.
//
// A search that only gains stops at the first local optimum. At the temperature T, a move that
// loses is still taken, with a chance in proportion to exp(−loss / T). So the set wanders, and
// spends more of its time among heavy sets as T falls. No one T suits all graphs, so callers ask
// for a heat: Σ loss² exp(−loss / T) over the vertices outside the set, divided by Σ w² over the
// set. It measures how much the set's weight fluctuates, and means much the same whatever the
// weights and degrees are.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "arithmetic/random.hpp"
#include "rounding/local_search/losses.hpp"

namespace thetaset {

class Thermostat {
 public:
  explicit Thermostat(std::uint64_t seed);

  /// Finds the temperature at which the set, as it now stands, has this heat. 0 allows no loss.
  void set_heat(const Losses& set, double heat);

  /// Draws the noise of the next sweep over the vertices.
  void start_sweep(const Losses& set);
  /// In this sweep, vertex first + i may enter if its loss is under thresholds(first)[i]. `first`
  /// starts a block. Threads may call this at once.
  const Loss* thresholds(Vertex first) const {
    return &thresholds_[Random(sweep_seed_ + first).below(kNoiseCount)];
  }

  /// In nominal seconds, with the reading of the losses in each sweep.
  double work() const { return work_; }

 private:
  static constexpr std::size_t kNoiseCount = 2048;  // The table stays in the first-level cache.

  void set_temperature(double temperature);
  Loss threshold(double noise) const;

  Random random_;
  std::uint64_t sweep_seed_ = 0;
  double temperature_ = 0;
  // Blocks of vertices read their thresholds from random places in one table, so that a refusal
  // costs one vectorised comparison.
  std::vector<float> noise_;
  std::vector<Loss> thresholds_;
  double work_ = 0;
};

}  // namespace thetaset
