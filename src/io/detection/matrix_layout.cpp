#include "io/detection/matrix_layout.hpp"

#include <algorithm>
#include <cmath>

#include "io/detection/column_names.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

using Shape = MatrixLayout::Shape;

class MatrixFinder {
 public:
  MatrixFinder(const TableSample& table, std::optional<bool> has_header)
      : table_(table), rows_(table.rows), has_header_(has_header) {}

  std::optional<MatrixLayout> find() {
    if (has_header_ != false && lacks_first_row_and_last_column()) {
      return MatrixLayout{.first_line = rows_[1].line,
                          .rows_above = 1,
                          .has_row_labels = true,
                          .first_label = rows_[0].cells[0],
                          .shape = Shape::lower,
                          .has_diagonal = false};
    }
    const std::size_t candidates = std::min(rows_.size(), kMostHeaderRows + 2);
    while (first_ < candidates && !has_values(rows_[first_])) ++first_;
    if (first_ == candidates) {
      if (rows_.size() != 1 || !is_value(rows_[0][0]) || rows_[0].size() > 1) return std::nullopt;
      first_ = 0;  // The matrix of one vertex.
    }
    if (has_header_ != false && first_ + 1 < rows_.size() && is_numeric_header()) ++first_;
    layout_.has_row_labels = !is_value(rows_[first_][0]);
    // A lower triangle starts with a row of one cell.
    if (first_ > 0 && rows_[first_].size() == 2 && rows_[first_ - 1].size() == 1 &&
        is_value(rows_[first_ - 1][0]) != layout_.has_row_labels) {
      --first_;
    }
    if (has_header_ != false) take_header();
    find_shape();
    layout_.first_line = rows_[first_].line;
    layout_.rows_above = first_;
    return std::move(layout_);
  }

 private:
  bool is_value(std::string_view cell) const {
    return cell_value(cell, table_.separator).has_value();
  }
  bool has_values(const TableRow& row) const {
    return row.size() >= 2 && std::all_of(row.cells.begin() + 1, row.cells.end(),
                                          [&](const std::string& cell) { return is_value(cell); });
  }
  TableRows body() const { return rows_.subspan(first_); }

  // R prints a triangle of distances so, as these would be empty.
  bool lacks_first_row_and_last_column() const {
    if (!table_.is_whole || rows_.size() < 4 || rows_[0].size() + 1 != rows_.size() ||
        rows_[0][0].empty())
      return false;
    for (std::size_t row = 1; row < rows_.size(); ++row) {
      const bool is_named = row + 1 == rows_.size() || rows_[row][0] == rows_[0][row];
      if (!is_named || rows_[row].size() != row + 1 || !has_values(rows_[row])) return false;
    }
    return true;
  }

  bool is_numeric_header() const {
    const TableRow& row = rows_[first_];
    const TableRows below = rows_.subspan(first_ + 1);
    if (has_header_ && first_ == 0) return true;
    const bool has_corner = row[0].empty() || !is_value(row[0]);
    const std::span<const std::string> names = std::span(row.cells).subspan(has_corner ? 1 : 0);
    const auto is_integer = [](const std::string& name) { return to_integer(name).has_value(); };
    if (names.size() < 2 || below.size() < 2 ||
        !std::all_of(names.begin(), names.end(), is_integer) ||
        std::unordered_set<std::string>(names.begin(), names.end()).size() < names.size()) {
      return false;
    }
    bool heads_rows = true;
    bool counts = names.size() >= 3;
    for (std::size_t i = 0; i < names.size(); ++i) {
      heads_rows &= i >= below.size() || below[i][0] == names[i];
      counts &= names[i] == std::to_string(i + (names[0] == "0" ? 0 : 1));
    }
    const bool is_short = below[0].size() == names.size() + 1 && below[1].size() == below[0].size();
    // A symmetric matrix with an empty diagonal has its first row in its first column too.
    const bool lacks_diagonal = row[0].empty() && below[0][1].empty() && below[1][2].empty();
    if (heads_rows && (has_corner || is_short) && (counts || !lacks_diagonal)) return true;
    const bool has_row_for_each = table_.is_whole ? below.size() == names.size() : names.size() > 3;
    return counts && has_row_for_each && (!has_corner || row[0].empty());
  }

  void take_header() {
    const TableRow& header = first_ > 0 ? rows_[first_ - 1] : table_.comment;
    if (header.size() < 2) return;
    const std::size_t widest = widest_row(body());
    const std::string_view first_label = rows_[first_][0];
    const bool has_corner =
        header[0].empty() || (!is_same_label(first_label, header[0]) &&
                              (is_same_label(first_label, header[1]) ||
                               (layout_.has_row_labels && header.size() == widest)));
    const std::size_t names = header.size() - (has_corner ? 1 : 0);
    const bool is_labelled = layout_.has_row_labels || has_corner ||
                             (widest == names + 1 && ColumnProfile(body(), 0).is_unique());
    // Any other row or comment above the numbers is a title.
    const bool is_ragged =
        std::any_of(body().begin(), body().end(), [&](auto& row) { return row.size() != widest; });
    const std::size_t values = widest - (is_labelled ? 1 : 0);
    const bool fits = names == values ||
                      (is_ragged && (names == values + 1 || (names > values && !table_.is_whole)));
    const bool is_named = is_same_label(first_label, header[has_corner ? 1 : 0]);
    if (!fits && !is_named && !header[0].empty()) return;
    if (first_ == 0 && !is_named && (table_.separator == kBlanks || names != widest)) return;
    layout_.has_row_labels = is_labelled;
    layout_.column_labels.assign(header.cells.begin() + (has_corner ? 1 : 0), header.cells.end());
  }

  std::size_t value_count(std::size_t row) const {
    const std::size_t size = body()[row].size();
    return size - std::min<std::size_t>(size, layout_.has_row_labels ? 1 : 0);
  }

  bool grows_by(std::ptrdiff_t step) const {
    for (std::size_t row = 1; row < std::min<std::size_t>(body().size(), 3); ++row) {
      if (value_count(row) != value_count(row - 1) + step) return false;
    }
    return body().size() > 1;
  }

  // Whether the rows of a triangle all have the same entry at its edge, or each their largest.
  bool ends_on_diagonal() const {
    const auto edge_of = [&](const TableRow& row) {
      const std::size_t column = layout_.shape == Shape::lower ? row.size() - 1
                                 : layout_.has_row_labels      ? 1
                                                               : 0;
      return cell_value(row[column], table_.separator).value_or(NAN);
    };
    const auto is_same = [&](const TableRow& row) {
      return edge_of(row) == edge_of(body().front());
    };
    const auto is_largest = [&](const TableRow& row) {
      const auto reaches = [&](auto& cell) {
        return cell_value(cell, table_.separator).value_or(NAN) >= edge_of(row);
      };
      return std::count_if(row.cells.begin(), row.cells.end(), reaches) == 1;
    };
    // In a matrix of genetic relationship they lie around 1, and twins come just as high.
    const auto is_near_one = [&](const TableRow& row) { return std::abs(edge_of(row) - 1) < 0.3; };
    const auto is_past_one = [&](const TableRow& row) { return edge_of(row) > 1; };
    const auto has_stranger = [&](const TableRow& row) {
      return std::any_of(row.cells.begin(), row.cells.end(), [&](auto& cell) {
        return std::abs(cell_value(cell, table_.separator).value_or(1)) < 0.1;
      });
    };
    return std::all_of(body().begin(), body().end(), is_same) ||
           (all_rows(body(), is_near_one) && std::ranges::any_of(body(), is_past_one) &&
            std::ranges::any_of(body(), has_stranger)) ||
           (body().size() > 3 && std::all_of(body().begin(), body().end(), is_largest));
  }

  void find_shape() {
    const std::size_t first_count = value_count(0);
    layout_.order = layout_.column_labels.size();
    if (first_count <= 1 && grows_by(1)) {
      layout_.shape = Shape::lower;
      const bool is_counted = layout_.order > 0 && table_.is_whole;
      layout_.has_diagonal =
          first_count == 1 && (layout_.has_row_labels ||
                               (is_counted ? body().size() == layout_.order : ends_on_diagonal()));
    } else if (grows_by(-1)) {
      layout_.shape = Shape::upper;
      layout_.has_diagonal = layout_.order > 0 ? first_count == layout_.order
                             : layout_.has_row_labels && table_.is_whole ? body().back().size() > 1
                                                                         : ends_on_diagonal();
      if (layout_.order == 0) layout_.order = first_count + (layout_.has_diagonal ? 0 : 1);
    } else if (layout_.order == 0) {
      layout_.order = widest_row(body()) - (layout_.has_row_labels ? 1 : 0);
    }
  }

  const TableSample& table_;
  TableRows rows_;
  std::optional<bool> has_header_;
  std::size_t first_ = 0;
  MatrixLayout layout_;
};

// What the entries of the sampled rows have in common.
struct MatrixTraits {
  bool is_regular = true;  // Numbers, and as many in each row as the shape calls for.
  bool has_only_bits = true;
  bool has_fractions = false;  // In the two columns that would be the ends of an edge.
  bool is_symmetric = true;
  bool is_triangular = false;
  bool has_one_diagonal = true;
  bool has_zero_diagonal = true;
};

MatrixTraits traits_of(const MatrixLayout& layout, TableRows body, char separator) {
  const std::size_t skipped = layout.has_row_labels ? 1 : 0;
  MatrixTraits traits;
  const auto entry = [&](std::size_t row, std::size_t index) {
    const auto value = cell_value(body[row][skipped + index], separator);
    traits.is_regular &= value.has_value();
    return value && !std::isnan(*value) ? *value : 0;
  };
  std::array<bool, 2> has_half{};
  for (std::size_t row = 0; row < body.size() && traits.is_regular; ++row) {
    const std::size_t count = body[row].size() - std::min(skipped, body[row].size());
    const std::size_t full = layout.shape == Shape::lower ? row + body[0].size() - skipped
                                                          : layout.order - layout.first_column(row);
    traits.is_regular &=
        count == full || (count < full && layout.shape == Shape::full && separator != kBlanks);
    for (std::size_t i = 0; i < count; ++i) {
      const double value = entry(row, i);
      traits.has_only_bits &= value == 0 || value == 1;
      traits.has_fractions |=
          (i + skipped < 2 || layout.shape != Shape::full) && value != std::trunc(value);
      if (i != row) has_half.at(i < row ? 0 : 1) |= value != 0;
      if (i < body.size())
        traits.is_symmetric &= std::abs(value - entry(i, row)) <= 1e-6 * std::abs(value);
    }
    const auto on_diagonal = [&](std::size_t at) {
      return entry(at, layout.shape == Shape::upper ? 0 : at);
    };
    traits.has_one_diagonal &= on_diagonal(row) == on_diagonal(0);
    traits.has_zero_diagonal &= on_diagonal(row) == 0;
  }
  traits.is_triangular = has_half[0] != has_half[1];
  return traits;
}

// Whether the last column is unlike the first two, as the times and the weights of edges are.
bool has_unlike_column(TableRows body) {
  const auto dwarfs_ends = [](const TableRow& row) {
    const auto size = [&](std::size_t column) {
      return std::abs(to_real(row[column]).value_or(NAN));
    };
    return size(row.size() - 1) > 100 * (1 + size(0) + size(1));
  };
  const auto has_fraction_after_ids = [](const TableRow& row) {
    const std::string_view last = row[row.size() - 1];
    return to_integer(row[0]) && to_integer(row[1]) && to_real(last) && !to_integer(last) &&
           !whole_real(last);
  };
  return all_rows(body, dwarfs_ends) || all_rows(body, has_fraction_after_ids);
}

bool has_matching_labels(const MatrixLayout& layout, TableRows body) {
  const auto& names = layout.column_labels;
  if (names.size() < 2 || !layout.has_row_labels || body.size() < 2) return false;
  return is_same_label(body[0][0], names[0]) && is_same_label(body[1][0], names[1]);
}

}  // namespace

bool is_same_label(std::string_view row, std::string_view column) {
  if (column.starts_with('X') && !row.starts_with('X')) column.remove_prefix(1);
  return !row.empty() &&
         std::equal(row.begin(), row.end(), column.begin(), column.end(), [](char a, char b) {
           const bool is_letter = (a | 0x20) >= 'a' && (a | 0x20) <= 'z';
           return a == b || (is_letter && (a ^ b) == 0x20) || (b == '.' && !is_digit(a));
         });
}

bool starts_symmetric(const TableSample& table, std::size_t row, std::size_t column) {
  if (table.rows.size() < row + 3 || table.rows[row].size() < column + 3) return false;
  const std::size_t order = std::min(table.rows.size() - row, table.rows[row].size() - column);
  const auto entry = [&](std::size_t i, std::size_t j) {
    return cell_value(table.rows[row + i][column + j], table.separator).value_or(NAN);
  };
  bool is_constant = true;
  for (std::size_t i = 0; i < order; ++i) {
    if (entry(i, i) != entry(0, 0)) return false;
    for (std::size_t j = 0; j < i; ++j) {
      if (entry(i, j) != entry(j, i)) return false;
      is_constant &= entry(i, j) == entry(0, 0);
    }
  }
  return !is_constant;
}

bool may_have_numeric_frame(const TableSample& table) {
  if (table.rows.size() < 4 || table.rows[0].size() < 4) return false;
  const TableRow& top = table.rows[0];
  const TableRows body = TableRows(table.rows).subspan(1);
  const ColumnProfile ids(body, 0);
  if (body.size() >= top.size() || !ids.is_numeric || ids.has_fractions ||
      ids.values.size() < body.size())
    return false;
  for (std::size_t i = 0; i < body.size(); ++i) {
    if (body[i][0] != top[i + 1]) return false;
  }
  const auto is_small = [&](std::string_view cell) {
    return std::abs(cell_value(cell, table.separator).value_or(NAN)) <= 1;
  };
  return all_cells(body, 1, is_small) && starts_symmetric(table, 1, 1);
}

std::optional<MatrixLayout> find_matrix_layout(const TableSample& table,
                                               std::optional<bool> has_header) {
  return MatrixFinder(table, has_header).find();
}

Evidence evidence_of_matrix(const TableSample& table, std::optional<bool> has_header) {
  const auto layout = find_matrix_layout(table, has_header);
  if (!layout) return Evidence::none;
  if (!layout->first_label.empty()) return Evidence::enough;
  const TableRows body = TableRows(table.rows).subspan(layout->rows_above);
  const bool is_headed = has_matching_labels(*layout, body);
  if (is_headed && !to_real(body[0][0])) return Evidence::enough;
  if (layout->rows_above > 0) {
    const TableRow& header = table.rows[layout->rows_above - 1];
    if (named_ends(header) || (is_word(header[2], "weight") && header.size() <= 4))
      return Evidence::none;
  }

  const bool is_triangle = layout->shape != Shape::full;
  const std::size_t order = layout->order > 0 ? layout->order : body.size();
  // The last row of an upper triangle may have nothing to show.
  const bool may_lack_row = is_triangle || (table.separator != kBlanks && body.back()[0].empty());
  const bool is_square = body.size() == order || (may_lack_row && body.size() + 1 == order);
  if (order < 3 || body.size() > order || (table.is_whole && !is_square)) return Evidence::none;
  const MatrixTraits traits = traits_of(*layout, body, table.separator);
  if (!traits.is_regular) return Evidence::none;
  if (traits.has_only_bits || !table.is_whole) return Evidence::enough;
  if (is_triangle) {
    const bool is_named =
        !layout->column_labels.empty() || (layout->has_row_labels && !to_real(body[0][0]));
    return traits.has_fractions || traits.has_one_diagonal || is_named ? Evidence::enough
                                                                       : Evidence::none;
  }
  const bool is_patterned = traits.is_symmetric || traits.is_triangular || traits.has_zero_diagonal;
  if (is_patterned && (traits.has_fractions || layout->has_row_labels || order > 4))
    return Evidence::enough;
  const bool is_graph_like =
      traits.has_zero_diagonal || (traits.is_symmetric && traits.has_one_diagonal);
  if (order == 3) return is_graph_like ? Evidence::some : Evidence::none;
  if (is_graph_like || is_headed) return Evidence::enough;
  return has_unlike_column(body) ? Evidence::none : Evidence::some;
}

}  // namespace thetaset::io
