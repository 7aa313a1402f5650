// How the bounds of the parts become the numbers that are reported. The pipeline and the checker
// both use this, so they agree to the last bit.

#pragma once

#include <span>

#include "graph/weights.hpp"

namespace thetaset {

/// A bound on α of a component, rounded down to a weight that a set can have. The bound of the
/// whole graph is the kernel's offset plus these.
Units stable_set_bound(std::span<const Units> weights, Units bound);

struct SolveTotals {
  double weight = 0;
  double upper_bound = 0;
  bool optimal = false;
};

/// `set` is a stable set of `graph`, and `bound` is a bound on α(graph).
SolveTotals solve_totals(const Graph& graph, const WeightUnit& unit, std::span<const Vertex> set,
                         Units bound);

/// At least θ(kernel) + offset − θ(original): what rounding the original's weights up to units,
/// and the kernel's up to doubles, can have added. Nearly always 0.
Units rounding_excess(const Graph& original, const WeightUnit& unit, const Graph& kernel,
                      std::span<const Units> kernel_weights);

/// Sums intervals around θ of the kernel's components, in their order, to one around θ(original).
/// A clique cover proves unit.value_up(total), and a stable set weight_of(component, set).
class ThetaTotals {
 public:
  explicit ThetaTotals(const WeightUnit& unit) : unit_(unit) {}

  /// Adds what reductions have gained, with their rounding_excess().
  void add_offset(Units offset, Units excess);
  void add(double component_lower, double component_upper);
  double lower() const;
  double upper() const { return upper_; }

 private:
  WeightUnit unit_;
  double lower_ = 0;
  double upper_ = 0;
  double excess_ = 0;
};

}  // namespace thetaset
