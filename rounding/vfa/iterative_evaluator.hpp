// Evaluates a VFA by conjugate gradients, for sparse graphs that are too large for an inverse.
//
// V is the maximum of a concave quadratic, so every iterate gives a value below it. With y the
// maximiser, the loss of removing R is a minimum over the changes δ of y:
//
//   V(N) − V(N ∖ R) = min { δᵀAδ : δ_R = −y_R }.
//
// The best δ usually fades with the distance from R, so it is sought only nearby. A loss then costs
// the same in a graph of any size.

#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "rounding/vfa/vfa_system.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// V and its losses on a sparse graph, by conjugate gradients, in linear memory. The values are
/// estimates and no bounds: V is approached from below, and a loss from above.
class IterativeEvaluator {
 public:
  struct Limits {
    /// The residual to reach, relative to the right side.
    double tolerance = 1e-6;
    int steps = std::numeric_limits<int>::max();
    /// For losses: y changes only on the nearest vertices, which have about this many arcs in all.
    std::int64_t arcs = std::numeric_limits<std::int64_t>::max();
  };

  /// Solves Ay = b from the guess `start`, or from 0 if that is empty, on all the budget's
  /// threads. The system must outlive this.
  IterativeEvaluator(const VfaSystem& system, std::vector<double> start, const Limits& limits,
                     const Budget& budget);

  /// V(N)
  double value() const { return value_; }
  /// y: near 1 where the VFA counts on a vertex, and near 0 where it does without.
  std::span<const double> solution() const { return solution_; }

  /// V(N) − V(N ∖ R) for each R of `removals`, in parallel. The thread count changes nothing.
  /// Once the budget expires, the losses that are left are infinite.
  std::vector<double> losses(std::span<const std::vector<Vertex>> removals, const Limits& limits,
                             const Budget& budget);

  /// In nominal seconds.
  double work() const;

 private:
  const VfaSystem* system_;
  std::vector<double> solution_;
  double value_ = 0;
  std::int64_t operations_ = 0;
};

}  // namespace thetaset
