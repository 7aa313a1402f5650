// Finds labels that only look the same, so that a message can say why a vertex was not found or
// came twice. Labels are compared byte by byte, but people compare them by eye. No-break spaces,
// invisible characters and accents stored apart from their letters make the two disagree.

#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "thetaset/io.hpp"

namespace thetaset::io {

/// Whether one of `labels` may look like `label`, with such a spelling in just one of the two.
bool has_look_alike(const Labels& labels, std::string_view label);

/// A label that looks like another in the list, if there is one.
std::optional<std::string> find_look_alike(std::span<const std::string> labels);

}  // namespace thetaset::io
