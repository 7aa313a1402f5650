// The file of --weights, which is applied after a graph has been read in any format. It is a table
// (table.hpp), so it may come from a spreadsheet, with a header row or decimal commas.

#pragma once

#include "thetaset/io.hpp"

namespace thetaset::io {

/// Gives the graph the weights in the file options.weights: one number a line in vertex order, or a
/// label and a number.
void apply_weights_file(const ReadOptions& options, GraphFile& file);

}  // namespace thetaset::io
