// The file of --weights, which is applied after a graph has been read in any format. It is a table
// (table.hpp), so it may come from a spreadsheet, with a header row or decimal commas.

#pragma once

#include "io/text/text_input.hpp"
#include "thetaset/io.hpp"

namespace thetaset::io {

/// Gives the graph the weights in the file options.weights: one number a line in vertex order, or a
/// label and a number. Unless the graph's file `lists_vertices`, a new label is an isolated vertex.
/// Returns whether the weights have labels.
bool apply_weights_file(TextInput& graph_input, GraphFile& file, bool lists_vertices);

}  // namespace thetaset::io
