#include "io/detection/header_rows.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/detection/column_names.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

bool is_numeric_row(const TableRow& row) { return to_real(row[0]) && to_real(row[1]); }

bool has_digit(std::string_view cell) { return std::any_of(cell.begin(), cell.end(), is_digit); }

// 0, 1, 2, ... as pandas heads a table that has no names.
bool counts_columns(const TableRow& row) {
  for (std::size_t column = 0; column < row.size(); ++column) {
    if (row[column] != std::to_string(column)) return false;
  }
  return row.size() >= 2;
}

class HeaderFinder {
 public:
  HeaderFinder(TableRows rows, const ReadOptions& options) : rows_(rows), options_(options) {}

  std::size_t count_header_rows() const {
    const std::size_t candidates = std::min(rows_.size(), kMostHeaderRows);
    for (std::size_t row = 0; row < candidates; ++row) {
      if (has_wanted_name(row) || names_columns(row)) return row + 1;
    }
    const auto first_numeric = std::find_if(rows_.begin(), rows_.end(), is_numeric_row);
    const std::size_t text_rows = first_numeric - rows_.begin();
    if (text_rows > 0 && text_rows < candidates &&
        std::all_of(first_numeric, rows_.end(), is_numeric_row) && !has_numeric_end(text_rows)) {
      return text_rows;
    }
    std::size_t titles = 0;
    while (titles + 1 < candidates && rows_[titles].size() < 2) ++titles;
    const bool has_header = options_.header || heads_numbers(titles) || stands_out(titles) ||
                            (is_row_named(titles) && !recurs_anywhere(titles));
    return titles + (has_header ? 1 : 0);
  }

  // Whether a row could be a header, for all that its cells say.
  bool is_doubtful(std::size_t row) const {
    return row + 1 < rows_.size() && rows_[row].size() >= 2 && !is_numeric_row(rows_[row]) &&
           !recurs(row);
  }

  // R, and pandas when it prints, leave out the name of a first column that names the rows.
  bool is_row_named(std::size_t header) const {
    const TableRows body = rows_.subspan(header + 1);
    const std::size_t width = rows_[header].size() + 1;
    const auto fits = [&](const TableRow& row) { return row.size() == width; };
    if (body.empty() || width < 3 || !std::all_of(body.begin(), body.end(), fits)) return false;
    const ColumnProfile first(body, 0);
    const ColumnProfile second(body, 1);
    if (!first.is_unique() || ColumnProfile(body, 2).is_measured()) return false;
    if (first.is_numeric && second.is_text() && ColumnProfile(body, 2).is_text()) return true;
    const bool is_quoted = body.front().text.starts_with('"');
    const bool is_printed = rows_[header].is_indented && !body.back().is_indented;
    if (is_printed || (is_quoted && first.is_counter)) return true;
    // A weighted path has a counter in its first column too.
    const auto is_step = [](const TableRow& row) {
      return to_integer(row[0]) == std::max<std::int64_t>(to_integer(row[1]).value_or(0), 0) - 1;
    };
    if (first.is_counter)
      return std::count_if(body.begin(), body.end(), is_step) + 1 < std::ssize(body) ||
             body.size() < 2;
    return is_quoted &&
           (!first.overlaps(second) || (first.is_numeric && !body.front().text.ends_with('"')));
  }

  // Numbers above rows of text are counts or column names, unless they are vertices further down.
  bool has_numbers_above_text() const {
    const auto is_text = [](const TableRow& row) { return !to_real(row[0]) && !to_real(row[1]); };
    return rows_.size() >= 3 && is_numeric_row(rows_[0]) &&
           std::all_of(rows_.begin() + 1, rows_.end(), is_text);
  }

 private:
  bool recurs(std::size_t row) const {
    const auto shares_label = [&](const TableRow& other) {
      const auto is_shared = [&](std::string_view end) {
        return !end.empty() && (end == rows_[row][0] || end == rows_[row][1]);
      };
      return other.cells != rows_[row].cells && (is_shared(other[0]) || is_shared(other[1]));
    };
    return std::any_of(rows_.begin() + row + 1, rows_.end(), shares_label);
  }

  bool recurs_anywhere(std::size_t row) const {
    const auto& cells = rows_[row].cells;
    const std::unordered_set<std::string_view> own(cells.begin(), cells.end());
    return std::any_of(rows_.begin() + row + 1, rows_.end(), [&](const TableRow& other) {
      return other.cells != cells &&
             std::any_of(other.cells.begin(), other.cells.end(),
                         [&](auto& cell) { return !cell.empty() && own.contains(cell); });
    });
  }

  bool has_wanted_name(std::size_t row) const {
    const auto is_here = [&](const std::string& name) {
      return !to_real(name) &&
             std::any_of(rows_[row].cells.begin(), rows_[row].cells.end(),
                         [&](auto& cell) { return is_word(cell, lower_case(name)); });
    };
    if (std::any_of(options_.columns.begin(), options_.columns.end(), is_here)) return true;
    return options_.edge_if && rows_[row].size() >= 3 && is_here(options_.edge_if->column);
  }

  bool names_columns(std::size_t row) const {
    const TableRow& cells = rows_[row];
    if (cells.size() < 2) return false;
    if (row == 0 && cells.size() >= 3 && cells[0].empty() && !rows_.back()[0].empty()) return true;
    if (recurs(row)) return false;
    if (row == 0 && cells.is_underlined && rows_.size() > 1 && !is_numeric_row(cells) &&
        cells.size() == rows_[1].size() && !named_ends(rows_[1]))
      return true;
    const auto is_pair = [&](std::string_view first, std::string_view second) {
      return is_word(cells[0], first) && is_word(cells[1], second);
    };
    if (named_ends(cells)) return true;
    if (row == 0 && (is_pair("u", "v") || is_pair("v1", "v2") || is_pair("node1", "node2") ||
                     is_pair("node_1", "node_2") || is_pair("vertex1", "vertex2"))) {
      return true;
    }
    return has_twin_names(row);
  }

  // exam1 and exam2, unless the labels below are made alike, or an edge lies above.
  bool has_twin_names(std::size_t row) const {
    const std::vector<ColumnPair> twins = twin_columns(rows_[row]);
    if (twins.empty() || row + 1 == rows_.size() || recurs_anywhere(row)) return false;
    for (std::size_t above = 0; above < row; ++above) {
      if (rows_[above].size() >= rows_[row].size()) return false;
    }
    const auto [first, second] = twins.front();
    const std::string_view name = rows_[row][first];
    const std::string_view stem = name.substr(0, name.size() - 1);
    const auto is_alike = [&, i = first, j = second](const TableRow& other) {
      return other.cells != rows_[row].cells &&
             (other[i].starts_with(stem) || other[j].starts_with(stem) ||
              are_twin_names(other[i], other[j]));
    };
    const bool is_long = stem.size() >= 3 || is_word(stem, "id");
    return is_long && std::none_of(rows_.begin() + row + 1, rows_.end(), is_alike);
  }

  // "hub 1" above rows of numbers is an edge if 1 is a vertex, and a title otherwise.
  bool has_numeric_end(std::size_t text_rows) const {
    const std::size_t last = text_rows - 1;
    return rows_[last].size() == rows_[text_rows].size() && recurs(last);
  }

  // Whether a column past the second has text in this row, and numbers or truth values below it.
  bool heads_numbers(std::size_t row) const {
    const auto is_number = [](std::string_view cell) {
      return is_one_of(cell, {"true", "false"}) ||
             (cell.find_first_not_of("0123456789+-.,eE") == std::string::npos && has_digit(cell));
    };
    const TableRows body = rows_.subspan(row + 1);
    for (std::size_t column = 2; column < rows_[row].size(); ++column) {
      const auto has_number = [&](const TableRow& other) { return is_number(other[column]); };
      const auto has_text = [&](const TableRow& other) {
        return !has_number(other) && !cell_value(other[column], ';');
      };
      if (has_text(rows_[row]) && !rows_[row][column].starts_with('{') &&
          std::any_of(body.begin(), body.end(), has_number) &&
          std::none_of(body.begin(), body.end(), has_text)) {
        return true;
      }
    }
    return false;
  }

  // Words that never come again, and are usual in a header or unlike all the labels below them.
  bool stands_out(std::size_t row) const {
    const TableRow& cells = rows_[row];
    const TableRows body = rows_.subspan(row + 1);
    const auto is_text = [](const std::string& cell) { return !to_real(cell); };
    if (body.size() < 2 || cells.size() < 2 || recurs_anywhere(row) ||
        !std::all_of(cells.cells.begin(), cells.cells.end(), is_text)) {
      return false;
    }
    const auto is_coded = [&](std::size_t column) {
      return !has_digit(cells[column]) && std::all_of(body.begin(), body.end(), [&](auto& other) {
        return has_digit(other[column]) || other[column].empty() || is_missing_mark(other[column]);
      });
    };
    const bool is_usual = is_index_name(cells[0]) ||
                          is_one_of(cells[0], {"name", "node", "vertex", "item", "sample", "label",
                                               "user", "person", "student", "parent", "gene"});
    return is_usual || (body.size() >= 3 && is_coded(0) && is_coded(1)) ||
           (body.size() >= 3 &&
            (ColumnProfile(body, 0).is_numeric || ColumnProfile(body, 1).is_numeric));
  }

  TableRows rows_;
  const ReadOptions& options_;
};

// A comment names the columns if it has a word for each. Prose may do so by chance, so "# a b"
// above blank-separated rows counts only if an option asks for a column by name.
bool comment_names_columns(const TableSample& table, const ReadOptions& options) {
  if (table.comment.size() < 2 || table.comment.size() < widest_row(table.rows)) return false;
  if (table.comment.size() > widest_row(table.rows) && table.separator == kBlanks) return false;
  return table.separator != kBlanks || !is_blank(table.comment.text[1]) || options.edge_if ||
         !options.columns.empty();
}

// A table of nodes may stand above that of the edges.
void refuse_second_table(TextInput& input, TableRows body, const TableRow& header) {
  const auto heads_edges = [&](const TableRow& row) {
    return row.cells != header.cells && ((is_word(row[0], "source") && is_word(row[1], "target")) ||
                                         (is_word(row[0], "from") && is_word(row[1], "to")));
  };
  const auto found = std::find_if(body.begin(), body.end(), heads_edges);
  if (found == body.end() || found == body.begin() || named_ends(header) ||
      input.options().format || !input.options().columns.empty())
    return;
  const auto shares_end = [&](const TableRow& row) {
    return row[0] == (*found)[0] || row[0] == (*found)[1] || row[1] == (*found)[0] ||
           row[1] == (*found)[1];
  };
  if (std::count_if(body.begin(), body.end(), shares_end) > 1) return;
  input.fail_at(found->line,
                fmt::format("{} seems to head a second table; put each table in a file of its own, "
                            "or pass --format edge-list if this is an edge",
                            excerpt(found->text)));
}

std::size_t count_numeric_header(TextInput& input, const TableSample& table) {
  const TableRow& first = table.rows.front();
  if (counts_columns(first) || to_integer(first[1]) == std::ssize(table.rows) - 1) return 1;
  if (input.options().format) return 0;
  input.fail_at(first.line,
                fmt::format("{} has numbers where all other rows have text; pass --header if "
                            "it is a header, or --no-header if it is an edge",
                            excerpt(first.text)));
}

}  // namespace

TableHead find_table_head(TextInput& input, const TableSample& table) {
  const ReadOptions& options = input.options();
  const auto& rows = table.rows;
  TableHead head;
  if (comment_names_columns(table, options)) head.names = table.comment;
  if (rows.empty() || options.header == false) return head;
  if (named_ends(head.names) && !named_ends(rows.front()) && !options.header) return head;

  const HeaderFinder finder(rows, options);
  head.row_count = finder.count_header_rows();
  if (head.row_count == 0 && finder.has_numbers_above_text()) {
    head.row_count = count_numeric_header(input, table);
  }
  if (head.row_count > 0) {
    head.names = rows[head.row_count - 1];
    if (finder.is_row_named(head.row_count - 1)) head.names.cells.emplace(head.names.cells.begin());
  }
  refuse_second_table(input, TableRows(rows).subspan(head.row_count), head.names);
  if (options.header) return head;
  if (head.row_count > 0) {
    input.warn_at(
        head.names.line,
        fmt::format("{} was read as a header{}; pass --no-header if it is an edge",
                    excerpt(head.names.text), head.row_count > 1 ? " below a title" : ""));
  }
  const bool may_be_pandas =
      head.row_count == 0 && table.separator == ',' && counts_columns(rows[0]);
  if (may_be_pandas || (finder.is_doubtful(head.row_count) && head.names.size() < 2) ||
      (head.row_count > 0 && finder.is_doubtful(head.row_count) &&
       !finder.is_doubtful(head.row_count - 1))) {
    input.warn_at(rows[head.row_count].line,
                  fmt::format("{} was read as an edge; pass --header if it is a header",
                              excerpt(rows[head.row_count].text)));
  }
  return head;
}

}  // namespace thetaset::io
