#include "io/formats/edge_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "io/formats/edge_records.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

// A title and a header take no more rows than this.
constexpr std::size_t kMostHeaderRows = 6;

using Cells = std::vector<std::string>;

// "Source Node", "node_1" and "FromNodeId" give "source", "1" and "from".
std::string column_role(std::string_view name) {
  std::string role = lower_case(name);
  std::erase_if(role, [](char c) { return is_blank(c) || c == '_' || c == '-' || c == '.'; });
  for (const std::string_view noise : {"node", "vertex", "name", "id"}) {
    if (const auto at = role.find(noise); at != std::string::npos) role.erase(at, noise.size());
  }
  return role;
}

std::optional<std::array<std::size_t, 2>> named_columns(const Cells& row) {
  const auto column_of = [&](std::initializer_list<std::string_view> roles) -> std::size_t {
    const auto has_role = [&](const auto& name) { return is_one_of(column_role(name), roles); };
    return std::find_if(row.begin(), row.end(), has_role) - row.begin();
  };
  const auto source = column_of({"source", "from", "src", "origin", "start", "tail"});
  const auto target = column_of({"target", "to", "dst", "dest", "destination", "end", "head"});
  if (source == row.size() || target == row.size()) return std::nullopt;
  return {{std::min(source, target), std::max(source, target)}};
}

bool is_numeric_row(const Cells& row) {
  return row.size() >= 2 && to_real(row[0]) && to_real(row[1]);
}

class HeaderFinder {
 public:
  HeaderFinder(const std::vector<SampleRow>& rows, char separator) {
    RowSplitter splitter(separator);
    for (const SampleRow& row : rows) {
      splitter.split(row.text);
      Cells& cells = rows_.emplace_back();
      for (std::size_t column = 0; column < splitter.size(); ++column) {
        cells.emplace_back(splitter[column]);
      }
    }
  }

  // How many rows come before the first edge.
  std::size_t count_header_rows(bool has_header) const {
    const std::size_t candidates = std::min(rows_.size(), kMostHeaderRows);
    for (std::size_t row = 0; row < candidates; ++row) {
      if (names_columns(row)) return row + 1;
    }
    const auto first_numeric = std::find_if(rows_.begin(), rows_.end(), is_numeric_row);
    const std::size_t text_rows = first_numeric - rows_.begin();
    if (text_rows > 0 && text_rows < candidates &&
        std::all_of(first_numeric, rows_.end(), is_numeric_row) && !has_numeric_end(text_rows)) {
      return text_rows;
    }
    std::size_t titles = 0;
    while (titles + 1 < candidates && rows_[titles].size() < 2) ++titles;
    return titles + (titles < candidates && (has_header || heads_numbers(titles)) ? 1 : 0);
  }

  std::array<std::size_t, 2> columns_below(std::size_t header) const {
    const Cells& names = rows_[header];
    // pandas and R number the rows in a first column, whose name is empty or absent.
    const std::size_t unnamed = is_row_numbered(header) ? 1 : 0;
    if (const auto named = named_columns(names)) {
      return {(*named)[0] + unnamed, (*named)[1] + unnamed};
    }
    const std::size_t first = names.size() >= 3 && names[0].empty() ? 1 : unnamed;
    return {first, first + 1};
  }

  // Whether a row could be a header, for all that its cells say.
  bool is_doubtful(std::size_t row) const {
    return row + 1 < rows_.size() && rows_[row].size() >= 2 && !is_numeric_row(rows_[row]) &&
           !recurs(row);
  }

 private:
  bool recurs(std::size_t row) const {
    const auto shares_label = [&](const Cells& other) {
      const auto ends = other.begin() + std::min<std::ptrdiff_t>(2, std::ssize(other));
      return other != rows_[row] && std::find_first_of(other.begin(), ends, rows_[row].begin(),
                                                       rows_[row].begin() + 2) != ends;
    };
    return std::any_of(rows_.begin() + row + 1, rows_.end(), shares_label);
  }

  bool names_columns(std::size_t row) const {
    const Cells& cells = rows_[row];
    if (cells.size() < 2) return false;
    if (row == 0 && cells.size() >= 3 && cells[0].empty()) return true;
    if (recurs(row)) return false;
    const auto is_pair = [&](std::string_view first, std::string_view second) {
      return is_word(cells[0], first) && is_word(cells[1], second);
    };
    return named_columns(cells) ||
           (row == 0 && (is_pair("u", "v") || is_pair("v1", "v2") || is_pair("node1", "node2") ||
                         is_pair("node_1", "node_2") || is_pair("vertex1", "vertex2")));
  }

  // "hub 1" above rows of numbers is an edge if 1 is a vertex, and a title otherwise.
  bool has_numeric_end(std::size_t text_rows) const {
    const std::size_t last = text_rows - 1;
    return rows_[last].size() == rows_[text_rows].size() && recurs(last);
  }

  // Whether a column past the second has text in this row and numbers below it.
  bool heads_numbers(std::size_t row) const {
    for (std::size_t column = 2; column < rows_[row].size() && row + 1 < rows_.size(); ++column) {
      const auto is_number = [&](const Cells& cells) {
        return column < cells.size() && !cells[column].empty() &&
               cells[column].find_first_not_of("0123456789+-.,eE") == std::string::npos;
      };
      if (!is_number(rows_[row]) && std::all_of(rows_.begin() + row + 1, rows_.end(), is_number)) {
        return true;
      }
    }
    return false;
  }

  bool is_row_numbered(std::size_t header) const {
    for (std::size_t row = header + 1; row < rows_.size(); ++row) {
      if (rows_[row].size() != rows_[header].size() + 1 || rows_[row].size() < 3 ||
          rows_[row][0] != std::to_string(row - header)) {
        return false;
      }
    }
    return true;
  }

  std::vector<Cells> rows_;
};

void read_leading_comments(TextInput& input, const Sample& sample, EdgeLayout& layout) {
  bool is_konect = false;
  for (std::string_view line : sample.lines) {
    if (line.empty()) continue;
    if (!is_comment(line)) return;
    if (line.starts_with(kEdgeListMark)) {
      layout.lists_vertices = true;
      if (line.substr(kEdgeListMark.size()).substr(0, 1) == kEdgeListVersion) return;
      input.fail_at(1, "this edge list is of a later version; read it with a newer thetaset");
    }
    line.remove_prefix(1);
    const std::string_view first = take_word(line);
    if (std::exchange(is_konect, is_one_of(first, {"sym", "asym", "bip"}))) {
      layout.declared_edges = to_integer(first).value_or(0);
    }
    layout.is_bipartite |= is_word(first, "bip");
    if (is_one_of(first, {"asym", "directed"})) warn_of_direction(input);
    if (const auto at = line.find("Edges:"); is_word(first, "nodes:") && at != line.npos) {
      line.remove_prefix(at);
      take_word(line);
      layout.declared_edges = to_integer(take_word(line)).value_or(0);
    }
  }
}

}  // namespace

EdgeLayout find_edge_layout(TextInput& input) {
  const Sample sample = input.sample();
  EdgeLayout layout;
  read_leading_comments(input, sample, layout);
  std::vector<SampleRow> rows = table_rows(sample);
  if (layout.lists_vertices) {
    // The version is followed by the separator, in brackets.
    const std::string_view mark = sample.lines.front();
    layout.separator = mark.ends_with("(,)") ? ',' : mark.ends_with("(tab)") ? '\t' : kBlanks;
    return layout;
  }
  layout.separator = find_separator(rows);
  const std::optional<bool> has_header = input.options().header;
  if (rows.empty() || has_header == false) return layout;

  const HeaderFinder finder(rows, layout.separator);
  const std::size_t header_rows = finder.count_header_rows(has_header.has_value());
  if (header_rows > 0) {
    const SampleRow& header = rows[header_rows - 1];
    layout.last_header_line = header.line_number;
    const auto [source, target] = finder.columns_below(header_rows - 1);
    layout.source_column = source;
    layout.target_column = target;
    if (!has_header) {
      input.warn_at(header.line_number,
                    fmt::format("{} was read as a header{}; pass --no-header if it is an edge",
                                excerpt(header.text), header_rows > 1 ? " below a title" : ""));
    }
  }
  if (!has_header && finder.is_doubtful(header_rows) &&
      (header_rows == 0 || !finder.is_doubtful(header_rows - 1))) {
    input.warn_at(rows[header_rows].line_number,
                  fmt::format("{} was read as an edge; pass --header if it is a header",
                              excerpt(rows[header_rows].text)));
  }
  return layout;
}

}  // namespace thetaset::io
