// The graph of points that are within a radius of each other. A k-d tree is joined with itself, so
// the time is near-linear in the points and the edges, however the points cluster.

#pragma once

#include <span>

#include "io/text/text_input.hpp"

namespace thetaset::io {

bool is_place_on_sphere(double longitude, double latitude);

/// Each point has `dimension` coordinates in a row. A distance that is the radius but for the
/// rounding of decimals counts as the radius: 0.1 and 0.4 are 0.3 apart.
Graph join_near_points(TextInput& input, std::span<const double> coordinates, std::size_t dimension,
                       const Radius& radius);

}  // namespace thetaset::io
