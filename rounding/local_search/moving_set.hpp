// The stable set that one thread anneals, vertex by vertex.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "rounding/local_search/thermostat.hpp"

namespace thetaset {

/// It remembers the heaviest set that it has been.
class MovingSet : public Losses {
 public:
  /// Starts empty. The weights must be positive, and the graph must outlive this.
  explicit MovingSet(const Graph& graph);

  /// Moves to `set`, and forgets the peak.
  void assign(std::span<const Vertex> set);
  /// Inserts v, which must be outside S, and then each vertex that gains by what was put out, until
  /// none does.
  void insert_and_refill(Vertex v);
  /// A Metropolis sweep: each vertex in turn enters if the thermostat lets it.
  void sweep(const Thermostat& thermostat);

  /// The heaviest set since forget_peak(), in increasing order.
  std::vector<Vertex> peak();
  void forget_peak();

  /// Of the moves so far, in nominal seconds.
  double work() const;

 private:
  void insert(Vertex v);
  void evict(Vertex member);
  void save_peak();

  const Graph* graph_;
  std::int64_t weight_ = 0;
  std::vector<Vertex> evicted_;  // Scratch space.
  std::vector<Vertex> gainers_;  // Its first gainer_count_ entries may have a negative loss.
  std::size_t gainer_count_ = 0;

  // Copying each new peak would be quadratic, so the flips since then are logged for a while.
  std::int64_t peak_weight_ = 0;
  bool peak_is_saved_ = false;
  std::vector<Vertex> flips_since_peak_;
  std::vector<Vertex> saved_peak_;

  std::int64_t flips_ = 0;
  std::int64_t arcs_ = 0;
};

}  // namespace thetaset
