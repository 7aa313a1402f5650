#include "graph/weights.hpp"

#include <algorithm>
#include <bit>
#include <climits>
#include <cmath>
#include <utility>

#include "arithmetic/directed.hpp"

namespace thetaset {
namespace {

// Three bits short of what Units holds, which leaves room for roundings and for sums of totals.
constexpr int kTotalBits = 124;
// More than any graph's total, so a bound that is cut down to this is still a bound.
constexpr double kMostUnits = 0x1p125;

// The e for which value / 2^e is an odd integer.
int lowest_bit_exponent(double value) {
  int exponent = 0;
  const auto mantissa = static_cast<std::uint64_t>(std::frexp(value, &exponent) * 0x1p53);
  return exponent - 53 + std::countr_zero(mantissa);
}

// The order and the rounding of this sum decide the unit, so they must not change.
double positive_total(const Graph& graph) {
  double total = 0;
  for (const double weight : graph.weights()) total += std::max(weight, 0.0);
  return total;
}

}  // namespace

WeightUnit::WeightUnit(const Graph& graph) {
  int lowest = INT_MAX;
  for (const double weight : graph.weights()) {
    if (weight > 0) lowest = std::min(lowest, lowest_bit_exponent(weight));
  }
  if (lowest == INT_MAX) return;
  exponent_ = std::max(lowest, std::ilogb(positive_total(graph)) + 1 - kTotalBits);
}

Units WeightUnit::units_up(double value) const {
  if (value <= 0) return 0;
  // At least 1, because the scaling may underflow.
  return static_cast<Units>(std::clamp(std::ceil(std::ldexp(value, -exponent_)), 1.0, kMostUnits));
}

Units WeightUnit::units_down(double value) const {
  return static_cast<Units>(std::clamp(std::floor(std::ldexp(value, -exponent_)), 0.0, kMostUnits));
}

std::vector<Units> WeightUnit::units_up(const Graph& graph) const {
  std::vector<Units> units;
  units.reserve(graph.vertex_count());
  for (const double weight : graph.weights()) units.push_back(units_up(weight));
  return units;
}

Units WeightUnit::units_down(const Graph& graph, std::span<const Vertex> set) const {
  Units total = 0;
  for (const Vertex v : set) total += units_down(graph.weight(v));
  return total;
}

// The unit is at least the least subnormal number, so scaling a whole number by it is exact.
double WeightUnit::value_up(Units units) const {
  const auto nearest = static_cast<double>(units);
  return std::ldexp(static_cast<Units>(nearest) < units ? next_up(nearest) : nearest, exponent_);
}

double WeightUnit::value_down(Units units) const {
  const auto nearest = static_cast<double>(units);
  return std::ldexp(static_cast<Units>(nearest) > units ? next_down(nearest) : nearest, exponent_);
}

double WeightUnit::value_nearest(Units units) const {
  return std::ldexp(static_cast<double>(units), exponent_);
}

Units granularity(std::span<const Units> weights) {
  Units divisor = 0;
  for (Units rest : weights) {
    while (rest != 0) divisor = std::exchange(rest, divisor % rest);
    if (divisor == 1) break;
  }
  return std::max<Units>(divisor, 1);
}

Units sum_over(std::span<const Units> weights, std::span<const Vertex> set) {
  Units total = 0;
  for (const Vertex v : set) total += weights[v];
  return total;
}

double weight_scale(const Graph& graph) {
  const double mean = positive_total(graph) / std::max(graph.vertex_count(), 1);
  if (mean == 0) return 1;
  constexpr double kLargestPower = 500;  // The reciprocal stays finite.
  const double power = std::clamp(std::round(std::log2(mean) / 2), -kLargestPower, kLargestPower);
  return std::ldexp(1.0, 2 * static_cast<int>(power));
}

}  // namespace thetaset
