// The local search of a large graph, on all threads.
//
// A round shakes the best set by a few hot sweeps, lets it settle, and takes the better of the old
// and the new set wherever they differ (dispute.hpp). So it tries a change in every corner of the
// graph at once, and keeps just those that gain. Gentle shakes suit equal weights, and hard ones
// suit weights that differ widely, so the search learns which gains most for its work.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/weights.hpp"
#include "rounding/local_search/team_set.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// Its work is in nominal seconds, summed over the threads. The threads change no result.
class TeamSearch {
 public:
  /// The graph and its exact, positive weights must outlive it.
  TeamSearch(const Graph& graph, std::span<const Units> weights, std::uint64_t seed, int threads);
  static double bytes(const Graph& graph);

  /// Recombines a stable set with the best so far, which is at first empty.
  void offer(std::span<const Vertex> set, const Budget& budget);
  /// Searches for about `work` more, or for one round if that is longer.
  void run(double work, const Budget& budget);

  /// In increasing order.
  std::vector<Vertex> best() const { return set_.members(); }
  Units best_weight() const { return best_weight_; }
  double work() const { return set_.work() + thermostat_.work() + merging_work_; }

 private:
  std::size_t next_shake();
  void sweep(double heat, int count, const Budget& budget);
  Units merge(const Budget& budget);
  std::vector<Vertex> disputed_vertices(int threads);

  const Graph& graph_;
  std::span<const Units> weights_;
  TeamSet set_;  // The best set, between two rounds.
  Thermostat thermostat_;
  Units best_weight_ = 0;
  std::vector<char> is_best_;
  std::vector<char> is_disputed_;
  std::vector<Vertex> positions_;  // Of the disputed vertices.

  std::size_t favourite_;
  double favourites_rate_ = 0;  // What its latest round gained for its work.
  std::size_t rounds_ = 0;
  double merging_work_ = 0;
};

/// A maximal stable set, by decreasing w_v / (degree + 1). The weights must be positive.
std::vector<Vertex> greedy_set(const Graph& graph, int threads);

}  // namespace thetaset
