// Local search, which improves on the roundings' sets. This is the folder's entry point.
//
// It runs annealing cycles (cooling_cycle.hpp) of growing length, each on the whole graph or a part
// of it (subproblem.hpp). A cycle's result is seldom better everywhere, but often somewhere, so it
// is recombined with the best set (recombine.hpp), which therefore never gets lighter. On dense
// graphs with equal weights, penalty_search.hpp shares the work.

#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "support/budget.hpp"
#include "thetaset/graph.hpp"

namespace thetaset {

/// An anytime search for a heavy stable set, on one thread. It can be run in slices of any size,
/// and takes in sets from elsewhere between them. Work is in nominal seconds of one 2 GHz core; it
/// is counted, not timed, so the same seed and calls give the same sets.
class LocalSearch {
 public:
  /// The weights must be positive. Starts from a greedy set.
  LocalSearch(const Graph& graph, std::uint64_t seed);
  ~LocalSearch();
  LocalSearch(LocalSearch&&) noexcept;
  LocalSearch& operator=(LocalSearch&&) noexcept;

  /// Recombines a stable set with the best so far. The result is at least as heavy as both.
  void offer(std::span<const Vertex> set, const Budget& budget = {});

  /// From now on, spends about half of its work on these vertices alone; none ends that.
  void focus_on(std::span<const Vertex> vertices);

  /// Searches for about `work` more, or until best_weight() ≥ target or the budget expires.
  void run(double work, double target, const Budget& budget);

  /// A maximal stable set, in increasing order.
  std::vector<Vertex> best() const;
  /// Its weight, rounded down.
  double best_weight() const;
  /// All the work so far.
  double work() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace thetaset
