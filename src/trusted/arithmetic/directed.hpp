// Arithmetic that is rounded in a known direction, so that a computed bound is still a bound.
//
// The rounding mode stays at nearest (support/float_mode.hpp). A result is then within half a step
// of the exact value, so the next double above it is an upper bound, and the next below a lower
// one.

#pragma once

#include <cmath>
#include <limits>

namespace thetaset {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
/// u: one rounding changes a normal number by at most this share.
inline constexpr double kUnitRoundoff = 0x1p-53;

inline double next_up(double value) { return std::nextafter(value, kInfinity); }
inline double next_down(double value) { return std::nextafter(value, -kInfinity); }

/// The least double ≥ a + b. Knuth's two-sum gives the rounding error exactly.
inline double add_up(double a, double b) {
  const double sum = a + b;
  const double b_part = sum - a;
  const double error = (a - (sum - b_part)) + (b - b_part);
  return error <= 0 ? sum : next_up(sum);
}
inline double add_down(double a, double b) { return -add_up(-a, -b); }

inline double multiply_up(double a, double b) { return next_up(a * b); }
inline double multiply_down(double a, double b) { return next_down(a * b); }

}  // namespace thetaset
