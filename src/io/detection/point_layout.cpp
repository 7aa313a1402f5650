#include "io/detection/point_layout.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/detection/column_names.hpp"
#include "io/detection/matrix_layout.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

class PointFinder {
 public:
  PointFinder(TextInput& input, const Radius& radius)
      : input_(input),
        options_(input.options()),
        on_sphere_(radius.on_sphere),
        table_(sample_table(input)) {}

  PointLayout find() {
    find_header();
    layout_.separator = table_.separator;
    layout_.first_line = body_.empty() ? INT64_MAX : body_.front().line;
    layout_.width = std::max(header_.size(), widest_row(body_));
    for (std::size_t i = 0; i < layout_.width; ++i) columns_.emplace_back(body_, i);
    find_weight();
    layout_.coordinates = options_.columns.empty()
                              ? named_axes()
                              : find_columns(input_, header_, layout_.width, options_.columns);
    find_label();
    if (layout_.coordinates.empty()) take_numeric_columns();
    order_for_sphere();
    const bool may_start_with_id = header_.size() == 0 && layout_.width > 2 &&
                                   columns_[0].is_unique() && !columns_[0].has_fractions;
    if (options_.columns.empty() &&
        (layout_.coordinates.size() < layout_.width || may_start_with_id)) {
      input_.warn_at(
          0, fmt::format("the coordinates were read from the columns {}; --columns names others",
                         chosen_text()));
    }
    return std::move(layout_);
  }

 private:
  std::size_t number_count(const TableRow& row) const {
    return std::count_if(row.cells.begin(), row.cells.end(), [](const std::string& cell) {
      return !cell.empty() && !is_missing_mark(cell) && cell_value(cell, ';');
    });
  }

  // pandas heads its columns 0, 1, ..., and writes no point so if any coordinate has a decimal
  // point.
  bool counts_columns(const TableRow& row) const {
    const std::size_t first = row[0].empty() ? 1 : 0;
    for (std::size_t i = first; i < row.size(); ++i) {
      if (row[i] != std::to_string(i - first)) return false;
    }
    const auto has_point = [&](const TableRow& other) {
      return !to_integer(other[row.size() - 1]);
    };
    return row.size() >= 2 && table_.rows.size() > 1 &&
           (first == 1 || (table_.separator == ',' &&
                           std::all_of(table_.rows.begin() + 1, table_.rows.end(), has_point)));
  }

  void find_header() {
    const TableRows rows = table_.rows;
    if (rows.empty())
      input_.fail_at(0, "holds no points; check the file, or the command that wrote it");
    std::size_t above = 0;
    if (options_.header != false) {
      const TableRow& typical =
          rows[std::min(rows.size() - 1, std::max(rows.size() / 2, kMostHeaderRows))];
      const auto is_above = [&](const TableRow& row) {
        return number_count(row) == 0 ||
               (2 * row.size() <= typical.size() && number_count(row) < number_count(typical));
      };
      while (above < std::min(rows.size(), kMostHeaderRows) && is_above(rows[above])) ++above;
      if (above == 0 && (options_.header || counts_columns(rows[0]))) above = 1;
    }
    body_ = rows.subspan(above);
    const std::size_t width = widest_row(body_);
    const bool is_count =
        above > 0 && rows[above - 1].size() == 1 && width > 1 && to_integer(rows[above - 1][0]);
    if (above > 0 && rows[above - 1].size() + 1 >= width && !is_count) header_ = rows[above - 1];
    if (above == 0 && table_.comment.size() == width) header_ = table_.comment;
    // R leaves out the name of the first column.
    if (header_.size() > 0 && header_.size() + 1 == width)
      header_.cells.emplace(header_.cells.begin());
    if (above > 0 && number_count(rows[above - 1]) > 0 && !options_.header) {
      input_.warn_at(rows[above - 1].line,
                     fmt::format("{} was read as a header; pass --no-header if it is a point",
                                 excerpt(rows[above - 1].text)));
    }
  }

  void find_weight() {
    if (options_.weights.empty() && !options_.weight_attribute.empty()) {
      layout_.weight =
          find_columns(input_, header_, layout_.width, {options_.weight_attribute}).front();
    }
    for (std::size_t i = 0; i < header_.size() && !layout_.weight; ++i) {
      const auto& asked = options_.columns;
      const bool is_asked = std::count(asked.begin(), asked.end(), header_[i]) +
                                std::count(asked.begin(), asked.end(), std::to_string(i + 1)) >
                            0;
      if (is_word(header_[i], "weight") && !is_asked) layout_.weight = i;
    }
  }

  std::vector<std::size_t> columns_on(std::initializer_list<Axis> axes) const {
    std::vector<std::size_t> found;
    for (const Axis axis : axes) {
      const std::size_t before = found.size();
      for (std::size_t i = 0; i < header_.size(); ++i) {
        if (axis_named(header_[i]) == axis) found.push_back(i);
      }
      if (found.size() > before + 1) refuse("several columns are headed as the same coordinate");
    }
    return found;
  }

  std::vector<std::size_t> named_axes() const {
    const auto plane =
        on_sphere_ ? columns_on({Axis::x, Axis::y}) : columns_on({Axis::x, Axis::y, Axis::z});
    auto sphere = columns_on({Axis::longitude, Axis::latitude});
    if (sphere.size() == 2 && (on_sphere_ || plane.size() < 2)) return sphere;
    return plane.size() >= 2 ? plane : std::vector<std::size_t>();
  }

  bool is_taken(std::size_t column) const {
    return column == layout_.weight || column == layout_.label ||
           std::count(layout_.coordinates.begin(), layout_.coordinates.end(), column) > 0;
  }

  bool holds_ids(std::size_t column) const {
    if (header_.size() > 0) {
      return is_index_name(header_[column]) || lower_case(header_[column]).ends_with("_id") ||
             is_one_of(header_[column], {"name", "label", "node", "point", "site"});
    }
    // With no header, numbers that count the rows; a first coordinate that does so needs --columns.
    const std::size_t others = layout_.coordinates.empty() ? 3 : 2;
    return column == 0 && layout_.width >= others && columns_[0].is_counter && body_.size() >= 3;
  }

  // The first column of names that tells the rows apart, or else one of ids.
  void find_label() {
    for (const bool wants_text : {true, false}) {
      for (std::size_t i = 0; i < layout_.width && !layout_.label; ++i) {
        const bool is_named = header_.size() > 0 && !header_[i].empty() && holds_ids(i);
        const bool fits = wants_text ? columns_[i].is_text() || is_named : holds_ids(i);
        if (fits && !is_taken(i) && columns_[i].values.size() == body_.size()) layout_.label = i;
      }
    }
  }

  void take_numeric_columns() {
    auto& chosen = layout_.coordinates;
    for (std::size_t i = 0; i < layout_.width; ++i) {
      const bool is_id = header_.size() > 0 && holds_ids(i);
      // One faulty cell must not drop a whole coordinate.
      const auto has_number = [&](const TableRow& row) {
        return !row[i].empty() && cell_value(row[i], ';');
      };
      const bool is_numeric =
          2 * std::count_if(body_.begin(), body_.end(), has_number) > std::ssize(body_);
      if (is_numeric && i == layout_.label && columns_[i].is_text()) layout_.label.reset();
      if (is_numeric && !is_id && !is_taken(i)) chosen.push_back(i);
    }
    if (chosen.empty()) refuse("no column holds numbers");
    if (!options_.format) refuse_distances();
    if (chosen.size() < 3 && header_.size() == 0) return;
    const auto stem = [&](std::size_t i) {
      return header_[i].substr(0, header_[i].find_first_of("0123456789"));
    };
    const auto is_alike = [&](std::size_t i) { return stem(i) == stem(chosen.front()); };
    const ColumnProfile& first = columns_[chosen.front()];
    const bool may_be_id =
        first.is_unique() && !first.has_fractions && columns_[chosen.back()].has_fractions;
    const bool is_plain = std::all_of(chosen.begin(), chosen.end(), is_alike);
    if (header_.size() > 0
            ? !is_plain && (chosen.size() > 2 || (first.is_counter && chosen.size() == 2))
            : may_be_id) {
      refuse(fmt::format("the columns {} hold numbers, and not all may be coordinates",
                         chosen_text()));
    }
  }

  void refuse_distances() const {
    const auto& chosen = layout_.coordinates;
    const bool is_matrix = chosen.size() == body_.size() &&
                           starts_symmetric(table_, table_.rows.size() - body_.size(), chosen[0]) &&
                           cell_value(body_[0][chosen[0]], ';') == 0.0;
    const bool has_pairs =
        chosen.size() == 1 && chosen[0] >= 2 && columns_[0].overlaps(columns_[1]);
    if (!is_matrix && !has_pairs) return;
    input_.fail_at(0,
                   fmt::format("seems to hold distances, and no points; pass --edge-if '{}<=R' in "
                               "place of --radius R, or --format points if the rows are points",
                               is_matrix ? "value" : std::to_string(chosen[0] + 1)));
  }

  void order_for_sphere() {
    auto& chosen = layout_.coordinates;
    const auto is_on = [&](std::size_t i, Axis axis) {
      return axis_named(header_[chosen[i]]) == axis;
    };
    if (on_sphere_ && chosen.size() != 2)
      refuse("a radius with a unit needs just a longitude and a latitude");
    if (chosen.size() != 2) return;
    if (is_on(0, Axis::latitude) || is_on(1, Axis::longitude) || is_on(0, Axis::y))
      std::swap(chosen[0], chosen[1]);
    if (!on_sphere_ && is_on(0, Axis::longitude)) {
      input_.warn_at(
          0, "the radius is in degrees, on a flat map; give it a unit, as in 10km, for the sphere");
    }
    if (on_sphere_ && options_.columns.empty() && !axis_named(header_[chosen[0]])) {
      input_.warn_at(
          0, "the longitude is taken to come before the latitude; --columns gives another order");
    }
  }

  std::string chosen_text() const {
    std::string text;
    for (const std::size_t column : layout_.coordinates) {
      if (text.size() > 60) return text + ", ...";
      text.append(text.empty() ? "" : ", ")
          .append(header_[column].empty() ? std::to_string(column + 1) : excerpt(header_[column]));
    }
    return text;
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    input_.fail_at(header_.line, fmt::format("{}; name the coordinates with --columns", cause));
  }

  TextInput& input_;
  const ReadOptions& options_;
  bool on_sphere_;
  TableSample table_;
  TableRow header_;
  TableRows body_;
  std::vector<ColumnProfile> columns_;
  PointLayout layout_;
};

}  // namespace

PointLayout find_point_layout(TextInput& input, const Radius& radius) {
  return PointFinder(input, radius).find();
}

}  // namespace thetaset::io
