// The random moves of simulated annealing, on a MovingSet.
//
// A search that only gains stops at the first local optimum. At the temperature T, a move that
// loses is still taken, with a chance in proportion to exp(−loss / T). So the set wanders, and
// spends more of its time among heavy sets as T falls. No one T suits all graphs, so callers ask
// for a heat, which measures how much the set's weight fluctuates.

#pragma once

#include <cstdint>
#include <vector>

#include "arithmetic/random.hpp"
#include "rounding/local_search/moving_set.hpp"

namespace thetaset {

/// Metropolis sweeps: each vertex in turn enters the set if it gains, and else with a probability
/// in proportion to exp(−loss / T).
///
/// Callers set the heat in place of T: Σ loss² exp(−loss / T) over the other vertices, divided by
/// Σ w² over the set. It means much the same whatever the weights and degrees are.
class Annealer {
 public:
  explicit Annealer(std::uint64_t seed);

  /// Finds the temperature at which `set`, as it now stands, has this heat. 0 allows no loss.
  void set_heat(const MovingSet& set, double heat);
  void sweep(MovingSet& set);

  /// In nominal seconds, without the set's own.
  double work() const { return work_; }

 private:
  void set_temperature(double temperature);
  std::int32_t threshold(double noise) const;

  Random random_;
  double temperature_ = 0;
  // A vertex enters if its loss is under its threshold. Blocks of vertices read their thresholds
  // from random places in one table, so that a refusal costs one vectorised comparison.
  std::vector<float> noise_;
  std::vector<std::int32_t> thresholds_;
  double work_ = 0;
};

}  // namespace thetaset
