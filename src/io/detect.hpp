#pragma once

#include "io/text_input.hpp"
#include "thetaset/io.hpp"

namespace thetaset::io {

/// Tells the format from the start of the file, with the extension as a hint. It uses up nothing.
/// Throws InputError for an empty file, and for content of a kind that we do not read.
Format detect_format(TextInput& input);

}  // namespace thetaset::io
