// Tells a graph file's format from its content, since extensions such as .txt and .graph say
// little.
//
// A format is accepted on evidence. The surest signs go first, so that a weak one never overrules
// them: graph6 lines of exactly the right length, keywords and banners, lines that keep the counts
// of their header (numeric_formats.hpp), and then the shape of a table (matrix_layout.hpp,
// list_formats.hpp). A table that is left must still show two columns that are the ends of edges
// (end_columns.hpp). A file that fits two readings, or none, is refused with the flag for each.

#pragma once

#include "io/text/text_input.hpp"
#include "thetaset/io.hpp"

namespace thetaset::io {

/// The format that the options name, or else the one that the start of the file shows. It uses up
/// nothing, but may rewrite the notation of a table. Throws InputError for an empty file, for
/// content of a kind that we do not read, and for content that has two readings.
Format detect_format(TextInput& input);

/// Whether a file starts as node-link JSON does, and not as a result or a certificate.
bool holds_json_graph(TextInput& input);

}  // namespace thetaset::io
