// The test of --edge-if, which runs for each row of a table and each entry of a matrix.

#pragma once

#include <fmt/core.h>

#include "io/text/text_input.hpp"
#include "io/text/words.hpp"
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

/// Whether the cut-off of a matrix is on "abs", and not on "value". Throws InputError for any
/// other.
inline bool is_on_magnitude(const TextInput& input, const Cutoff& cutoff) {
  if (is_one_of(cutoff.column, {"abs", "value"})) return is_word(cutoff.column, "abs");
  input.fail_at(0, fmt::format("a matrix has no column {}; put the cut-off on 'value' or 'abs'",
                               excerpt(cutoff.column)));
}

}  // namespace thetaset::io
