// The hard part of detect.hpp: formats that have no keyword. Each puts counts in its first line, so
// we test whether the lines below keep them. METIS, whose rows must list each arc with its reverse,
// is next to never matched by chance.

#pragma once

#include <optional>

#include "io/text/text_input.hpp"
#include "thetaset/io.hpp"

namespace thetaset::io {

/// Tells METIS, GSet, MatrixMarket without its banner and edge lists apart, which all are lines of
/// numbers. Nothing if the file does not start with a line of integers.
std::optional<Format> find_numeric_format(TextInput& input, const Sample& sample,
                                          std::optional<Format> hint);

}  // namespace thetaset::io
