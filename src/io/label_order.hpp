// The order of --sort-labels: integers by their value, and other labels byte by byte.

#pragma once

#include <string_view>

#include "thetaset/io.hpp"

namespace thetaset::io {

/// For integers of any length, as JSON writes them.
bool integer_text_less(std::string_view a, std::string_view b);

/// Numbers the vertices in the order of their labels. Returns whether that moved any.
bool sort_by_label(GraphFile& file);

}  // namespace thetaset::io
