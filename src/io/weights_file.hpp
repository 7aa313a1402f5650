#pragma once

#include "thetaset/io.hpp"

namespace thetaset::io {

/// Gives the graph the weights in the file options.weights: one number a line in vertex order, or a
/// label and a number.
void apply_weights_file(const ReadOptions& options, GraphFile& file);

}  // namespace thetaset::io
