// The test of --edge-if, which runs for each row of a table and each entry of a matrix.

#pragma once

#include "thetaset/io.hpp"

namespace thetaset::io {

/// NaN, which stands for a missing value, never passes.
inline bool passes(const Cutoff& cutoff, double value) {
  switch (cutoff.comparison) {
    case Comparison::greater:
      return value > cutoff.threshold;
    case Comparison::at_least:
      return value >= cutoff.threshold;
    case Comparison::less:
      return value < cutoff.threshold;
    default:
      return value <= cutoff.threshold;
  }
}

}  // namespace thetaset::io
