// Graphs from a matrix or from points that are already in memory, by the rules for their files.

#include <fmt/core.h>

#include "io/formats/matrix_entries.hpp"
#include "io/formats/near_pairs.hpp"
#include "support/float_mode.hpp"
#include "thetaset/io.hpp"

namespace thetaset {

Graph graph_from_matrix(std::span<const double> entries, Vertex order,
                        const std::optional<Cutoff>& edge_if) {
  const DefaultFloatMode float_mode;
  io::TextInput input("the matrix", {.edge_if = edge_if}, nullptr);
  const auto width = static_cast<std::size_t>(order);
  if (order < 0 || entries.size() != width * width) {
    input.fail(fmt::format("{} entries are not {} rows of as many; give a square matrix",
                           entries.size(), order));
  }
  io::MatrixEntries matrix(input);
  for (std::size_t row = 0; row < width; ++row) matrix.add_row(entries.subspan(row * width, width));
  return matrix.build(order);
}

Graph graph_from_points(std::span<const double> coordinates, int dimension, const Radius& radius) {
  const DefaultFloatMode float_mode;
  io::TextInput input("the points", {}, nullptr);
  if (dimension < 1 || coordinates.size() % dimension != 0) {
    input.fail(fmt::format("{} numbers are not rows of {}; give each point as many coordinates",
                           coordinates.size(), dimension));
  }
  return io::join_near_points(input, coordinates, dimension, radius);
}

}  // namespace thetaset
