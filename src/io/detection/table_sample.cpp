#include "io/detection/table_sample.hpp"

#include <algorithm>
#include <cmath>

#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

TableRow split_row(RowSplitter& splitter, std::int64_t line, std::string_view text) {
  TableRow row{line, std::string(trim(text))};
  row.is_indented = text.starts_with(' ');
  splitter.split(text);
  for (std::size_t column = 0; column < splitter.size(); ++column) {
    row.cells.emplace_back(splitter[column]);
  }
  return row;
}

// Trimming took the tabs that stand for empty cells, such as the corner of a matrix.
std::string_view with_leading_tabs(std::string_view line, std::string_view text) {
  std::size_t start = line.data() - text.data();
  const std::size_t end = start + line.size();
  while (start > 0 && (text[start - 1] == '\t' || text[start - 1] == ' ')) --start;
  return text.substr(start, end - start);
}

}  // namespace

TableSample sample_table(TextInput& input, std::int64_t last_skipped_line) {
  constexpr std::size_t kEnoughRows = 1000;
  const Sample sample = input.sample_of_lines(last_skipped_line + 2 * kMostHeaderRows);
  std::vector<SampleRow> rows = table_rows(sample, last_skipped_line + kEnoughRows + 1);
  std::erase_if(rows, [&](const SampleRow& row) { return row.line_number <= last_skipped_line; });
  TableSample table{.is_whole = sample.is_whole_file && rows.size() <= kEnoughRows};
  rows.resize(std::min(rows.size(), kEnoughRows));
  table.separator = find_separator(rows);
  RowSplitter splitter(table.separator);
  for (const auto& [line, text] : rows) {
    table.rows.push_back(split_row(splitter, line, with_leading_tabs(text, sample.text)));
    table.rows.back().is_underlined =
        line < std::ssize(sample.lines) && is_rule(sample.lines[line]);
  }
  if (const std::int64_t above = rows.empty() ? 0 : rows.front().line_number - 1;
      above > 0 && is_comment(sample.lines[above - 1])) {
    table.comment = split_row(splitter, above, sample.lines[above - 1].substr(1));
    table.comment.text = sample.lines[above - 1];
  }
  return table;
}

std::size_t widest_row(TableRows rows) {
  std::size_t widest = 0;
  for (const TableRow& row : rows) widest = std::max(widest, row.size());
  return widest;
}

ColumnProfile::ColumnProfile(TableRows rows, std::size_t column) {
  std::int64_t next_number = !rows.empty() && rows.front()[column] == "0" ? 0 : 1;
  for (const TableRow& row : rows) {
    const std::string_view cell = row[column];
    is_counter &= to_integer(cell) == next_number++;
    if (cell.empty() || is_missing_mark(cell)) continue;
    values.insert(cell);
    ++filled;
    const auto value =
        is_digit(cell.back()) || cell.back() == '.' ? cell_value(cell, ';') : std::nullopt;
    is_numeric &= value.has_value();
    has_fractions |= value && *value != std::trunc(*value);
  }
}

bool ColumnProfile::overlaps(const ColumnProfile& other) const {
  return std::any_of(values.begin(), values.end(),
                     [&](std::string_view value) { return other.values.contains(value); });
}

}  // namespace thetaset::io
