// One annealing run of the local search, from hot to cold. The heat falls geometrically with the
// work done.
//
// A large graph is never at its best everywhere at once. So the run's result is not its last or its
// heaviest state: now and then, the heaviest recent state is recombined with the result so far.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/weights.hpp"
#include "rounding/local_search/moving_set.hpp"
#include "rounding/local_search/thermostat.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// It can be paused after any sweep.
class CoolingCycle {
 public:
  struct Plan {
    double first_heat = 0;
    double last_heat = 0;
    double work = 0;
  };

  /// The graph and its exact weights must outlive this. `start` is no part of the result.
  CoolingCycle(const Graph& graph, std::span<const Units> weights, std::span<const Vertex> start,
               const Plan& plan, std::uint64_t seed);

  /// Does a short piece of work. Returns whether result() was brought up to date.
  bool advance(const Budget& budget);
  bool finished() const { return finished_; }

  /// A maximal stable set, in increasing order; empty before the first recombination.
  const std::vector<Vertex>& result() const { return result_; }
  double work() const { return annealing_work() + recombination_work_; }

 private:
  void sweep();
  // Brings result() up to date.
  void recombine_peak(const Budget& budget);
  double annealing_work() const { return set_.work() + thermostat_.work(); }

  const Graph& graph_;
  std::span<const Units> weights_;
  Plan plan_;
  MovingSet set_;
  Thermostat thermostat_;
  std::vector<Vertex> result_;
  double recombination_work_ = 0;
  // The next of each is due at this annealing_work().
  double next_cooling_ = 0;
  double next_recombination_ = 0;
  bool finished_ = false;
};

}  // namespace thetaset
