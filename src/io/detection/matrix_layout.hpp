// Finds the layout of a dense matrix in a table, and weighs the evidence that it is one: labels
// that head both rows and columns, a square of bits, symmetry, a triangle, or a diagonal of zeros.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/detection/table_sample.hpp"

namespace thetaset::io {

struct MatrixLayout {
  enum class Shape { full, lower, upper };

  std::int64_t first_line = 0;
  /// How many rows of the sample lie above it.
  std::size_t rows_above = 0;
  std::vector<std::string> column_labels;
  bool has_row_labels = false;
  /// Of a triangle whose first row is left out, though the others have labels.
  std::string first_label;
  Shape shape = Shape::full;
  /// Of a triangle.
  bool has_diagonal = true;
  /// 0 if only the number of rows will tell.
  std::size_t order = 0;

  /// Whether the file leaves out the first row, as it has no entries.
  bool skips_first_row() const {
    return shape == Shape::lower && !has_diagonal && (!has_row_labels || !first_label.empty());
  }
  std::size_t first_column(std::size_t row) const {
    return shape == Shape::upper ? row + (has_diagonal ? 0 : 1) : 0;
  }
};

/// Nothing if there is no row of numbers near the top.
std::optional<MatrixLayout> find_matrix_layout(const TableSample& table,
                                               std::optional<bool> has_header);

enum class Evidence { none, some, enough };
Evidence evidence_of_matrix(const TableSample& table, std::optional<bool> has_header);

/// Whether the cells from this row and column on start as a symmetric matrix with one value on its
/// diagonal does, over three rows or more.
bool starts_symmetric(const TableSample& table, std::size_t row, std::size_t column);

/// Whether the first row and column may be ids, with a number in the corner, or else entries.
bool may_have_numeric_frame(const TableSample& table);

/// Whether a row's label is a column's, in either case. R heads the column of 1-a with X1.a.
bool is_same_label(std::string_view row, std::string_view column);

}  // namespace thetaset::io
