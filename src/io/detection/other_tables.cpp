#include "io/detection/other_tables.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/detection/column_names.hpp"
#include "io/detection/matrix_layout.hpp"
#include "io/text/codec.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

// Whether a row near the top has the labels of some column, above cells that are mostly numbers.
bool has_crossed_labels(const TableSample& table) {
  const TableRows rows = table.rows;
  for (std::size_t top = 0; top + 3 < rows.size() && top < kMostHeaderRows; ++top) {
    const TableRow& header = rows[top];
    const TableRow& row = rows[rows.size() / 2 + 1];
    const auto is_value = [&](const std::string& cell) {
      return cell_value(cell, table.separator).has_value();
    };
    if (header.size() < 3 || row.size() < 4 ||
        2 * std::count_if(row.cells.begin(), row.cells.end(), is_value) <= std::ssize(row.cells))
      continue;
    const ColumnProfile labels(
        rows.subspan(top + 1),
        std::find_if_not(row.cells.begin(), row.cells.end(), is_value) - row.cells.begin());
    const auto is_label = [&](const std::string& name) {
      return labels.values.contains(name) && !is_value(name);
    };
    if (std::count_if(header.cells.begin(), header.cells.end(), is_label) >= 3) return true;
  }
  return false;
}

// Nearly all cells past the first, and the second column, which would hold the ends of edges.
bool has_bits(const TableSample& table) {
  const auto is_bit = [&](std::string_view cell) {
    const auto value = cell_value(cell, table.separator);
    return value == 0.0 || value == 1.0;
  };
  const TableRows body = TableRows(table.rows).subspan(1);
  if (widest_row(body) <= 3) return widest_row(body) == 3 && all_cells(body, 0, is_bit);
  std::size_t cells = 0;
  std::size_t bits = 0;
  std::size_t ends = 0;
  for (const TableRow& row : body) {
    for (std::size_t column = 1; column < row.size(); ++column, ++cells)
      bits += is_bit(row[column]) ? 1 : 0;
    ends += is_bit(row[1]) ? 1 : 0;
  }
  return 10 * bits >= 8 * cells && 10 * ends >= 7 * body.size();
}

bool has_clauses(TableRows rows) {
  const auto is_comment_row = [](const TableRow& row) { return row[0] == "c"; };
  const auto is_clause = [&](const TableRow& row) {
    return is_comment_row(row) || (row.size() >= 2 && row.cells.back() == "0" &&
                                   std::all_of(row.cells.begin() + 1, row.cells.end(),
                                               [](auto& cell) { return to_integer(cell); }) &&
                                   (row[0] == "h" || to_integer(row[0])));
  };
  const auto is_negated = [&](const TableRow& row) {
    return !is_comment_row(row) && (row[1].starts_with('-') || row[2].starts_with('-') ||
                                    (row[0] == "h" && row.size() > 3));
  };
  return all_rows(rows, is_clause) && std::any_of(rows.begin(), rows.end(), is_negated);
}

// A square of cells such as yes, T or 0.8**: under the labels of its rows, or of just two words.
bool is_matrix_of_words(const TableSample& table) {
  const TableRows rows = table.rows;
  if (rows.size() < 3 || rows[0].size() < 3) return false;
  std::unordered_set<std::string_view> words;
  for (const TableRow& row : rows.subspan(1)) {
    for (std::size_t column = 1; column < row.size(); ++column) words.insert(row[column]);
  }
  const auto is_word_of_body = [&](std::string_view cell) { return words.contains(cell); };
  const auto fills_square = [&](const TableRow& row) {
    return row.size() == rows.size() && is_word_of_body(row[0]) && !to_real(row[0]);
  };
  if (words.size() == 2 && all_rows(rows, fills_square)) return true;
  const std::size_t corner = rows[0][0] == rows[1][0] ? 0 : 1;
  for (std::size_t i = 0; i < 3; ++i) {
    const std::string_view label = rows[0][corner + i];
    if (i + 1 == rows.size() || label != rows[i + 1][0] || is_word_of_body(label)) return false;
  }
  return !to_real(rows[1][0]) || rows[0][0].empty();
}

// Rows or columns are lost, or more than one column has labels.
bool is_misshapen_matrix(const TableSample& table) {
  const std::size_t width = widest_row(table.rows);
  return width > 3 &&
         (starts_symmetric(table, 0, 0) ||
          (width > table.rows.size() && starts_symmetric(table, 0, width - table.rows.size())));
}

// Many columns of whole numbers, nearly all as varied as the first two.
bool is_table_of_counts(TableRows rows) {
  constexpr std::size_t kFewestColumns = 6;
  constexpr std::size_t kEnoughColumns = 24;
  const std::size_t width = std::min(widest_row(rows), kEnoughColumns);
  const auto is_full = [&](const TableRow& row) { return row.size() == rows[0].size(); };
  const auto is_integer = [](std::string_view cell) { return to_integer(cell).has_value(); };
  if (width < kFewestColumns || rows.size() < 3 || !all_rows(rows, is_full) ||
      !all_cells(rows, 0, is_integer))
    return false;
  const auto variety = [&](std::size_t column) {
    return ColumnProfile(rows, column).values.size();
  };
  const std::size_t of_ends = std::max(variety(0), variety(1));
  std::size_t alike = 0;
  for (std::size_t column = 0; column < width; ++column) {
    const std::size_t count = variety(column);
    alike += 3 * count >= 2 * of_ends && 2 * count <= 3 * of_ends ? 1 : 0;
  }
  return 10 * alike >= 9 * width;
}

// A header with nothing below it, or a sentence.
bool is_one_row_of_words(TableRows rows) {
  const auto is_text = [](std::string_view cell) {
    return !to_real(cell) && !cell.starts_with('{') && !is_comment(cell);
  };
  return rows.size() == 1 && rows[0].size() > 3 && !named_ends(rows[0]) &&
         all_cells(rows, 0, is_text);
}

}  // namespace

void refuse_other_tables(const TextInput& input, const TableSample& table) {
  const TableRows rows = table.rows;
  const auto extension = plain_file_name(input.inner_name()).extension();
  if (has_clauses(rows) || extension == ".wcnf" || extension == ".cnf") {
    input.fail_at(0,
                  "holds the clauses of a SAT or MaxSAT problem; give the graph itself, or pass "
                  "--format edge-list if the first two columns are its edges");
  }
  const std::size_t width = widest_row(rows);
  const auto is_number = [](const std::string& cell) {
    return to_integer(cell) || whole_real(cell);
  };
  if (rows.size() == 2 && width > 3 && rows[0].size() == rows[1].size() &&
      all_cells(rows, 1, is_number)) {
    input.fail_at(
        0, fmt::format("has two rows of {} numbers, so each column may be an edge; transpose it "
                       "if so, or pass --columns 1,2 if each row is one",
                       width));
  }
  if (has_crossed_labels(table)) {
    input.fail_at(
        0,
        "looks like a matrix with labels, but a cell, a row or a column does not fit; "
        "put the labels first and remove what is extra, or pass --format matrix to see the fault");
  }
  if (is_matrix_of_words(table)) {
    input.fail_at(0,
                  "looks like a matrix, but not of plain numbers; write each entry as a number, "
                  "True or False, or pass --columns if two of its columns are the ends of edges");
  }
  if (rows.size() >= 3 && has_bits(table)) {
    input.fail_at(0,
                  "looks like a matrix of zeros and ones, but not a square one; give the adjacency "
                  "matrix, or pass --columns if two of its columns are the ends of edges");
  }
  if (is_misshapen_matrix(table)) {
    input.fail_at(
        0,
        "starts as a symmetric matrix, but is not square; give all its rows, with at most one "
        "column of labels, or pass --columns if two of its columns are the ends of edges");
  }
  if (is_table_of_counts(rows)) {
    input.fail_at(
        0,
        "is a table of numbers in which no two columns stand out; pass --radius if the rows are "
        "points, --format adjacency if they list neighbours, or --columns to name the two ends");
  }
  if (is_one_row_of_words(rows)) {
    input.fail_at(rows[0].line,
                  "this row of words is all that the file holds; check the file, or pass --columns "
                  "if two of them are an edge");
  }
}

}  // namespace thetaset::io
