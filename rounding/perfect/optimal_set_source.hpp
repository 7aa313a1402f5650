// What enumerate() asks of each way to list the optimal sets of one component.

#pragma once

#include <optional>
#include <vector>

#include "support/budget.hpp"
#include "thetaset/graph.hpp"

namespace thetaset {

/// The maximum weight stable sets of a graph with positive weights, one at a time.
class OptimalSetSource {
 public:
  OptimalSetSource() = default;
  OptimalSetSource(const OptimalSetSource&) = delete;
  OptimalSetSource& operator=(const OptimalSetSource&) = delete;
  virtual ~OptimalSetSource() = default;

  /// A set not given before, in increasing order. There is none after the last one, or if the
  /// budget has expired.
  virtual std::optional<std::vector<Vertex>> next(const Budget& budget) = 0;
  /// Whether it is known that every set has been given.
  virtual bool finished() const = 0;
  /// Starts the list again, perhaps in another order.
  virtual void rewind() = 0;
};

/// Throws ResourceError if the positive weights are so far apart that their sums cannot be compared
/// exactly.
void require_exact_weights(const Graph& graph);

}  // namespace thetaset
