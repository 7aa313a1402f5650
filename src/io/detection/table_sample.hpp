// The start of a table as cells, and what its columns look like. Each reading of a table, as edges,
// a matrix, adjacency lists or points, finds its evidence and its layout here.

#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "io/text/table.hpp"
#include "io/text/text_input.hpp"

namespace thetaset::io {

/// A title and a header take no more rows than this.
inline constexpr std::size_t kMostHeaderRows = 6;

struct TableRow {
  std::int64_t line = 0;
  std::string text;
  std::vector<std::string> cells;
  bool is_indented = false;
  /// Whether a rule follows it.
  bool is_underlined = false;

  std::size_t size() const { return cells.size(); }
  /// Empty past the end.
  std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
};

using TableRows = std::span<const TableRow>;

struct TableSample {
  char separator = kBlanks;
  /// Neither blank lines nor comments.
  std::vector<TableRow> rows;
  /// The comment right above the first row, less its mark. PLINK 2 and NumPy put a header there.
  TableRow comment;
  bool is_whole = false;
};

/// It uses up nothing. The lines up to `last_skipped_line` are left out.
TableSample sample_table(TextInput& input, std::int64_t last_skipped_line = 0);

std::size_t widest_row(TableRows rows);

/// False if there are no rows.
template <typename Test>
bool all_rows(TableRows rows, Test test) {
  return !rows.empty() && std::all_of(rows.begin(), rows.end(), test);
}

template <typename Test>
bool all_cells(TableRows rows, std::size_t first_column, Test test) {
  return all_rows(rows, [&](const TableRow& row) {
    return std::all_of(row.cells.begin() + std::ptrdiff_t(std::min(first_column, row.size())),
                       row.cells.end(), test);
  });
}

/// One column of some rows, which must outlive it. Empty and missing cells do not count.
struct ColumnProfile {
  ColumnProfile(TableRows rows, std::size_t column);

  bool is_unique() const { return values.size() == filled; }
  bool is_text() const { return filled > 0 && !is_numeric; }
  /// Measurements, which name nothing.
  bool is_measured() const { return is_numeric && has_fractions; }
  bool overlaps(const ColumnProfile& other) const;

  std::unordered_set<std::string_view> values;
  std::size_t filled = 0;
  bool is_numeric = true;
  bool has_fractions = false;
  /// Whether it numbers the rows, from 0 or from 1.
  bool is_counter = true;
};

}  // namespace thetaset::io
