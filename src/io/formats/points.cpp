// A table of points, of which those within the radius are joined.

#include <fmt/core.h>

#include <cmath>

#include "io/detection/point_layout.hpp"
#include "io/formats/label_table.hpp"
#include "io/formats/near_pairs.hpp"
#include "io/formats/readers.hpp"
#include "io/text/table.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

double coordinate_in(const TextInput& input, const RowSplitter& row, std::size_t column) {
  const auto value = cell_value(row[column], row.separator());
  if (value && std::isfinite(*value)) return *value;
  input.fail(
      fmt::format("expected a coordinate in column {}, found {}; write a finite number such as "
                  "2.5, or name other columns with --columns",
                  column + 1, row[column].empty() ? "nothing" : excerpt(row[column])));
}

// A row whose first cell starts with # or % must not vanish unnoticed.
void check_comment(TextInput& input, RowSplitter& row, std::string_view line,
                   const PointLayout& layout) {
  if (!row.split(line) || row.size() != layout.width) return;
  if (is_spreadsheet_error(row[0])) {
    input.fail(fmt::format("{} is a spreadsheet's error; correct the cell", row[0]));
  }
  if (!row[layout.coordinates.back()].empty() &&
      cell_value(row[layout.coordinates.back()], row.separator()) && row[0].size() > 1) {
    input.warn_once("comment",
                    "this line was read as a comment; quote labels that start with # or %");
  }
}

Labels point_labels(TextInput& input, std::vector<std::string> names, Vertex count) {
  if (names.empty()) return Labels(count);
  try {
    return labels_in_order(input, std::move(names));
  } catch (const InputError&) {
    input.warn_at(0, "not every point has a label of its own, so results show the rows' numbers");
    return Labels(count);
  }
}

}  // namespace

GraphFile read_points(TextInput& input) {
  const std::optional<Radius>& radius = input.options().radius;
  if (!radius)
    input.fail_at(0, "points need a distance within which they are joined; pass --radius");
  const PointLayout layout = find_point_layout(input, *radius);
  RowSplitter row(layout.separator);
  std::vector<double> coordinates;
  std::vector<double> weights;
  std::vector<std::string> names;
  for (std::string_view line; input.next_line(line);) {
    if (is_comment(trim(line))) check_comment(input, row, line, layout);
    if (input.line_number() < layout.first_line || is_beside_rows(line)) continue;
    row.split_continued(input, line);
    if (row.size() == 0) continue;
    if (row.size() > layout.width || (layout.separator == kBlanks && row.size() < layout.width)) {
      input.fail(
          fmt::format("this row has {} cells, and others {}; complete it, and quote labels that "
                      "hold the separator",
                      row.size(), layout.width));
    }
    if (coordinates.capacity() - coordinates.size() < layout.coordinates.size()) {
      input.require_memory(16.0 * static_cast<double>(coordinates.size() + 4 * names.size()),
                           "the points");
    }
    for (const std::size_t column : layout.coordinates)
      coordinates.push_back(coordinate_in(input, row, column));
    if (radius->on_sphere && !is_place_on_sphere(coordinates.end()[-2], coordinates.back())) {
      input.fail(
          fmt::format("longitude {} and latitude {} are no place in degrees; name the two in that "
                      "order with --columns, or give the radius no unit",
                      coordinates.end()[-2], coordinates.back()));
    }
    if (layout.label) names.emplace_back(row[*layout.label]);
    if (!layout.weight) continue;
    const auto weight = cell_value(row[*layout.weight], layout.separator);
    weights.push_back(weight && std::isfinite(*weight) ? *weight
                                                       : input.weight_in(row[*layout.weight]));
  }
  Graph graph = join_near_points(input, coordinates, layout.coordinates.size(), *radius);
  Labels labels = point_labels(input, std::move(names), graph.vertex_count());
  return {std::move(graph).with_weights(std::move(weights)), std::move(labels), Format::points};
}

}  // namespace thetaset::io
