// Tells a graph file's format from its content, since extensions such as .txt and .graph say
// little.
//
// The surest signs go first, so that a weak one never overrules them: graph6 lines of exactly the
// right length, then keywords and banners, then the shape of lines of numbers
// (numeric_formats.hpp). Nearly any text reads as an edge list, so that comes last, and only after
// content that is known to be something else, such as JSON or an adjacency matrix, has been refused
// by name.

#pragma once

#include "io/text/text_input.hpp"
#include "thetaset/io.hpp"

namespace thetaset::io {

/// Tells the format from the start of the file, with the extension as a hint. It uses up nothing.
/// Throws InputError for an empty file, and for content of a kind that we do not read.
Format detect_format(TextInput& input);

}  // namespace thetaset::io
