#include "checker/totals.hpp"

#include <algorithm>
#include <numeric>

#include "arithmetic/directed.hpp"

namespace thetaset {

Units stable_set_bound(std::span<const Units> weights, Units bound) {
  // No set outweighs all the vertices, and this cap keeps every sum of bounds from overflow.
  bound = std::min(bound, std::accumulate(weights.begin(), weights.end(), Units{0}));
  return bound - bound % granularity(weights);
}

SolveTotals solve_totals(const Graph& graph, const WeightUnit& unit, std::span<const Vertex> set,
                         Units bound) {
  const Units weight = unit.units_down(graph, set);
  return {unit.value_nearest(weight), unit.value_up(bound), weight == bound};
}

Units rounding_excess(const Graph& original, const WeightUnit& unit, const Graph& kernel,
                      std::span<const Units> kernel_weights) {
  Units excess = 0;
  for (const double weight : original.weights()) {
    excess += unit.units_up(weight) - unit.units_down(weight);
  }
  for (Vertex v = 0; v < kernel.vertex_count(); ++v) {
    excess += unit.units_up(kernel.weight(v)) - kernel_weights[v];
  }
  return excess;
}

void ThetaTotals::add_offset(Units offset, Units excess) {
  add(unit_.value_down(offset), unit_.value_up(offset));
  excess_ = add_up(excess_, unit_.value_up(excess));
}

void ThetaTotals::add(double component_lower, double component_upper) {
  lower_ = add_down(lower_, component_lower);
  upper_ = add_up(upper_, component_upper);
}

double ThetaTotals::lower() const { return std::max(0.0, add_down(lower_, -excess_)); }

}  // namespace thetaset
