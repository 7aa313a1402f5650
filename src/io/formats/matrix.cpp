// A dense matrix as a table: square or triangular, with or without labels.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/detection/matrix_layout.hpp"
#include "io/formats/label_table.hpp"
#include "io/formats/matrix_entries.hpp"
#include "io/formats/readers.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

// Labels that only count, as pandas' 0, 1, ... and R's V1, V2, ... do.
bool are_positions(const std::vector<std::string>& labels) {
  const int first = !labels.empty() && labels.front().ends_with('0') ? 0 : 1;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    const std::string number = std::to_string(first + i);
    if (labels[i] != number && labels[i] != fmt::format("V{}", number) &&
        labels[i] != fmt::format("X{}", number))
      return false;
  }
  return true;
}

std::vector<std::string> in_order(std::vector<std::string> labels) {
  std::sort(labels.begin(), labels.end());
  return labels;
}

std::string_view trim_spaces(std::string_view line) {
  return line.substr(0, line.find_last_not_of(" \"") + 1);
}

class MatrixParser {
 public:
  explicit MatrixParser(TextInput& input) : input_(input), entries_(input) {
    const TableSample table = sample_table(input);
    auto layout = find_matrix_layout(table, input.options().header);
    if (!layout)
      input.fail_at(0,
                    "has no rows of numbers; give a matrix, or name another format with --format");
    layout_ = std::move(*layout);
    row_ = RowSplitter(table.separator);
    if (layout_.rows_above == 0 && !input.options().header.has_value() &&
        may_have_numeric_frame(table)) {
      input.fail_at(layout_.first_line,
                    "the first row and column may be labels or entries; pass --header if they are "
                    "labels, or else --no-header");
    }
  }

  GraphFile parse() {
    if (layout_.skips_first_row()) entries_.add_row({});
    if (!layout_.first_label.empty()) row_labels_.push_back(layout_.first_label);
    for (std::string_view line; input_.next_line(line);) {
      if (input_.line_number() < layout_.first_line || is_beside_rows(line)) continue;
      is_padded_ = row_.separator() != kBlanks && trim_spaces(line).ends_with(row_.separator());
      row_.split_continued(input_, line);
      if (row_.size() > 0) parse_row();
    }
    const Vertex order = check_order();
    Labels labels = choose_labels(order);
    explain_reading();
    return {entries_.build(order), std::move(labels), Format::matrix};
  }

 private:
  using Shape = MatrixLayout::Shape;

  void parse_row() {
    const std::size_t index = entries_.row_count();
    if (layout_.order > 0 && index == layout_.order) {
      input_.fail(
          fmt::format("the matrix has {} columns and more rows, but a graph's is square; give "
                      "its adjacency matrix, or pass --radius if the rows are points",
                      layout_.order));
    }
    const std::size_t skipped = layout_.has_row_labels ? 1 : 0;
    if (layout_.has_row_labels) row_labels_.emplace_back(row_[0]);
    const std::size_t first = layout_.first_column(index);
    const std::size_t wanted = layout_.shape == Shape::lower
                                   ? index + (layout_.has_diagonal ? 1 : 0)
                                   : layout_.order - first;
    const std::size_t found = row_.size() - skipped;
    if (found > wanted || (found < wanted && !is_padded_)) {
      input_.fail(
          fmt::format("this row of the matrix should have {} entries, and has {}; complete or "
                      "correct it, and quote labels that hold the separator",
                      wanted, found));
    }
    values_.resize(found);
    for (std::size_t i = 0; i < found; ++i) values_[i] = value_in(row_[skipped + i]);
    if (!input_.options().edge_if) survey(index, first);
    entries_.add_row(values_, first);
  }

  double value_in(std::string_view cell) const {
    if (cell.size() == 1 && is_digit(cell[0])) return cell[0] - '0';
    if (const auto value = cell_value(cell, row_.separator())) return *value;
    input_.fail(
        fmt::format("expected an entry of the matrix, found {}; write a number such as 0.5, True, "
                    "False or NA",
                    excerpt(cell)));
  }

  void survey(std::size_t row, std::size_t first_column) {
    for (std::size_t i = 0; i < values_.size(); ++i) {
      const double value = values_[i];
      const std::size_t column = first_column + i;
      if (column == row) {
        has_diagonal_values_ |= std::abs(value) > 0;
      } else if (value == 0 || std::isnan(value)) {
        ++(column < row ? lower_gaps_ : upper_gaps_);
      } else {
        has_other_values_ |= value != 1;
        ++(column < row ? lower_values_ : upper_values_);
      }
    }
  }

  Vertex check_order() const {
    const auto rows = static_cast<std::size_t>(entries_.row_count());
    if (layout_.order == 0 || rows == layout_.order) return entries_.row_count();
    // The last row of an upper triangle may have nothing to show.
    const bool lacks_empty_row =
        layout_.shape == Shape::upper
            ? !layout_.has_diagonal
            : !layout_.has_row_labels && values_.size() >= 2 && std::isnan(values_.end()[-2]);
    if (rows + 1 == layout_.order && lacks_empty_row) return static_cast<Vertex>(layout_.order);
    input_.fail(
        fmt::format("the matrix has {} columns and {} rows, but a graph's is square; if it is "
                    "cut short, copy it again",
                    layout_.order, rows));
  }

  Labels choose_labels(Vertex order) {
    std::vector<std::string>& columns = layout_.column_labels;
    const bool has_all_rows = std::ssize(row_labels_) == order;
    if (!columns.empty() && !row_labels_.empty() && !are_positions(columns) &&
        !are_positions(row_labels_)) {
      const auto [row, column] =
          std::mismatch(row_labels_.begin(), row_labels_.end(), columns.begin(), is_same_label);
      if (row != row_labels_.end()) {
        input_.fail_at(
            0, fmt::format("row {0} of the matrix is {1}, but column {0} is {2}; give rows and "
                           "columns the same items, in the same order",
                           row - row_labels_.begin() + 1, excerpt(*row), excerpt(*column)));
      }
    }
    if (std::ssize(columns) == order && has_all_rows && columns != row_labels_ &&
        in_order(columns) == in_order(row_labels_)) {
      input_.fail_at(
          0, "the rows and the columns of the matrix are in different orders; sort them alike");
    }
    const bool takes_rows = has_all_rows && (are_positions(columns) || !are_positions(row_labels_));
    if (!takes_rows && columns.empty()) return Labels(order);
    return labels_in_order(input_, std::move(takes_rows ? row_labels_ : columns));
  }

  void explain_reading() {
    if (layout_.shape != Shape::full && !layout_.has_row_labels && layout_.column_labels.empty()) {
      input_.warn_at(
          0, fmt::format("the triangle was read {} its diagonal; label the rows to settle this",
                         layout_.has_diagonal ? "with" : "without"));
    }
    if (!has_other_values_) return;
    // Similarities and distances are hardly ever 0, and an item's own similarity never is.
    const bool is_complete =
        (upper_values_ > 0 && upper_gaps_ == 0) || (lower_values_ > 0 && lower_gaps_ == 0);
    if (!input_.options().format && (is_complete || has_diagonal_values_)) {
      input_.fail_at(
          0,
          "is a matrix of values, such as similarities, and needs a cut-off; pass one, as in "
          "--edge-if 'abs>=0.8', or pass --format matrix to join all whose entry is not 0");
    }
    input_.warn_at(0, "each entry other than 0 is an edge; --edge-if sets a cut-off");
  }

  TextInput& input_;
  MatrixLayout layout_;
  RowSplitter row_{kBlanks};
  MatrixEntries entries_;
  std::vector<std::string> row_labels_;
  std::vector<double> values_;
  bool is_padded_ = false;         // Whether the line ends in empty cells.
  bool has_other_values_ = false;  // Than 0 and 1.
  bool has_diagonal_values_ = false;
  std::int64_t lower_values_ = 0;
  std::int64_t upper_values_ = 0;
  std::int64_t lower_gaps_ = 0;
  std::int64_t upper_gaps_ = 0;
};

}  // namespace

GraphFile read_matrix(TextInput& input) { return MatrixParser(input).parse(); }

}  // namespace thetaset::io
