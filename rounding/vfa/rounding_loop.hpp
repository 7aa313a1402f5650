// The one loop that rounds a value function approximation (VFA) to a stable set, be it the SDP's or
// the patches'.
//
// If I is the set of vertices that are still free, a best next vertex maximises w_j + α(I ∖ N[j]).
// The loop puts a VFA in the place of α: it asks for a round of picks, takes them, and repeats
// until no vertex is free. It can be run in slices, and ended at any time.

#pragma once

#include <memory>
#include <vector>

#include "rounding/rounded_set.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// A VFA on the free vertices I of a graph, which starts as all of them.
class RoundingVfa {
 public:
  virtual ~RoundingVfa() = default;

  virtual bool has_free_vertices() const = 0;
  /// Does a piece of work. Returns the stable set of I, perhaps empty, that it has picked, and
  /// drops that set's closed neighbourhood from I.
  virtual std::vector<Vertex> pick(const Budget& budget) = 0;
  /// I, the most promising vertex first.
  virtual std::vector<Vertex> ranking() const = 0;
  /// In nominal seconds.
  virtual double work() const = 0;
};

class RoundingLoop {
 public:
  /// The graph must outlive it.
  RoundingLoop(const Graph& graph, std::unique_ptr<RoundingVfa> vfa)
      : graph_(graph), vfa_(std::move(vfa)) {}

  /// Picks for about `work` more, or until it is complete or the budget expires.
  void run(double work, const Budget& budget);
  bool is_complete() const { return !vfa_->has_free_vertices(); }
  double work() const { return vfa_->work(); }

  /// The picks so far, completed greedily by the VFA's ranking.
  RoundedSet result() const;

 private:
  const Graph& graph_;
  std::unique_ptr<RoundingVfa> vfa_;
  std::vector<Vertex> picked_;
};

}  // namespace thetaset
