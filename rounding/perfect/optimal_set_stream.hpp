// How enumerate() lists the sets of a small component. It shares the work between the exact search
// of solver/search, which is quick on small graphs, and Algorithm 2 of optimal_sets.hpp, which is
// polynomial for each set on the paper's classes.

#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "rounding/perfect/optimal_set_source.hpp"

namespace thetaset {

/// A search by clique covers is far quicker than any SDP on most small graphs, so it goes first.
/// Once it has worked as long as the SDP would take, with nothing new to show, the SDP is solved
/// and Algorithm 2 joins in. From then on the two take turns until either ends, so the time stays
/// polynomial wherever that of Algorithm 2 is.
class OptimalSetStream final : public OptimalSetSource {
 public:
  /// `patience` scales the wait before the SDP; at 0, Algorithm 2 has the first turn.
  /// Throws ResourceError for more than kMostSearchVertices vertices, or weights so far apart that
  /// their sums cannot be compared exactly.
  explicit OptimalSetStream(Graph graph, double patience = 1);
  ~OptimalSetStream() override;

  std::optional<std::vector<Vertex>> next(const Budget& budget) override;
  bool finished() const override;
  void rewind() override;

  /// Whether Algorithm 2 has been called in.
  bool has_relaxation() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace thetaset
