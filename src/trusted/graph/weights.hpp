// Weights as exact integers. Every double is a whole multiple of a power of two, so one such unit
// turns all of a graph's weights into integers, whose sums and comparisons have no rounding. The
// reductions, the search and the verifier count in these units, and convert back only to report.

#pragma once

#include <span>
#include <vector>

#include "thetaset/graph.hpp"

namespace thetaset {

/// A weight as a whole number of units. Reductions, search and the sum of the components' bounds
/// work in these, so that `optimal` is an exact statement with real weights too.
using Units = __int128_t;

/// The unit 2^exponent of one graph: the largest power of two that divides every positive weight,
/// unless their sum S would then reach 2¹²⁴ units. Only in that case must weights be rounded. S is
/// summed in doubles, in the order of the vertices. Certificates count in this unit, so that
/// rounding is part of their format. The exact sum stays under 2¹²⁵ units.
class WeightUnit {
 public:
  explicit WeightUnit(const Graph& graph);

  /// Negative values give 0, and values past 2¹²⁵ units give 2¹²⁵.
  Units units_up(double value) const;
  Units units_down(double value) const;
  /// The graph's weights, rounded up; 0 for those ≤ 0.
  std::vector<Units> units_up(const Graph& graph) const;
  /// The weight of a set, rounded down.
  Units units_down(const Graph& graph, std::span<const Vertex> set) const;

  double value_up(Units units) const;
  double value_down(Units units) const;
  double value_nearest(Units units) const;

 private:
  int exponent_ = 0;
};

/// The greatest common divisor of the weights, at least 1. Every set weighs a multiple of it, so
/// a bound may be rounded down to one.
Units granularity(std::span<const Units> weights);

Units sum_over(std::span<const Units> weights, std::span<const Vertex> set);

/// A power of four near the mean weight. The solvers' and the rounding's constants assume weights
/// divided by it.
double weight_scale(const Graph& graph);

}  // namespace thetaset
