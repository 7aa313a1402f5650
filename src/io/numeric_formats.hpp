#pragma once

#include <optional>

#include "io/text_input.hpp"
#include "thetaset/io.hpp"

namespace thetaset::io {

/// Tells METIS, GSet, MatrixMarket without its banner and edge lists apart, which all are lines of
/// numbers. Nothing if the file does not start with a line of integers.
std::optional<Format> find_numeric_format(TextInput& input, const Sample& sample,
                                          std::optional<Format> hint);

}  // namespace thetaset::io
