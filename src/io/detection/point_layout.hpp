// Finds the coordinates, the labels and the weights among the columns of a table of points.

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "io/text/text_input.hpp"

namespace thetaset::io {

struct PointLayout {
  char separator = ' ';
  std::int64_t first_line = 0;
  /// A row with more cells is faulty.
  std::size_t width = 0;
  /// On the sphere, the longitude comes first.
  std::vector<std::size_t> coordinates;
  std::optional<std::size_t> label;
  std::optional<std::size_t> weight;
};

/// Says which columns it chose. Throws InputError where only --columns can tell.
PointLayout find_point_layout(TextInput& input, const Radius& radius);

}  // namespace thetaset::io
