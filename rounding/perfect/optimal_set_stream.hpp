// The entry point of enumerate() for one component. It shares the work between the exact search of
// solver/search, which is quick on small graphs, and Algorithm 2 of optimal_sets.hpp, which is
// polynomial for each set on the paper's classes.

#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "support/budget.hpp"
#include "thetaset/graph.hpp"

namespace thetaset {

/// The maximum weight stable sets of a graph with positive weights, one at a time.
///
/// A search by clique covers is far quicker than any SDP on most small graphs, so it goes first.
/// Once it has worked as long as the SDP would take, with nothing new to show, the SDP is solved
/// and Algorithm 2 joins in. From then on the two take turns until either ends, so the time stays
/// polynomial wherever that of Algorithm 2 is.
class OptimalSetStream {
 public:
  /// `patience` scales the wait before the SDP; at 0, Algorithm 2 has the first turn.
  /// Throws ResourceError for more than kMostSearchVertices vertices, or weights so far apart that
  /// their sums cannot be compared exactly.
  explicit OptimalSetStream(Graph graph, double patience = 1);
  OptimalSetStream(OptimalSetStream&&) noexcept;
  OptimalSetStream& operator=(OptimalSetStream&&) noexcept;
  ~OptimalSetStream();

  /// A set not given before, in increasing order. There is none after the last one, or if the
  /// budget has expired.
  std::optional<std::vector<Vertex>> next(const Budget& budget);

  /// Whether every set has been given.
  bool finished() const;
  /// Starts the list again, perhaps in another order.
  void rewind();

  /// Whether Algorithm 2 has been called in.
  bool has_relaxation() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace thetaset
