#include "io/detection/list_formats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

bool lists_each_arc_twice(TableRows rows) {
  std::set<std::pair<std::string_view, std::string_view>> arcs;
  for (const TableRow& row : rows) {
    for (std::size_t i = 1; i < row.size(); ++i) {
      if (row[i] == row[0] || !arcs.emplace(row[0], row[i]).second) return false;
    }
  }
  return std::all_of(arcs.begin(), arcs.end(), [&](auto arc) {
    return arcs.contains({arc.second, arc.first});
  });
}

bool is_list_heading(std::string_view label) {
  return label.ends_with(':') || is_one_of(label, {"nodes", "vertices", "edges", "id", "name"});
}

// How many rows of one cell head the others, if these join nothing else.
std::size_t count_listed(const std::vector<SampleRow>& rows, char separator) {
  RowSplitter row(separator);
  std::unordered_set<std::string> listed;
  std::size_t count = 0;
  for (; count < rows.size() && row.split(rows[count].text) && row.size() == 1; ++count) {
    if (is_list_heading(row[0]) || !listed.emplace(row[0]).second) return 0;
  }
  // Two numbers are CSDP's counts, and a count may also head the list.
  if (count < 2 || count == rows.size() || (count == 2 && to_integer(rows[0].text))) return 0;
  bool is_first_used = to_integer(rows[0].text) != std::int64_t(count) - 1;
  for (std::size_t i = count; i < rows.size(); ++i) {
    row.split(rows[i].text);
    if (!listed.contains(std::string(row[0])) || !listed.contains(std::string(row[1]))) return 0;
    is_first_used |= row[0] == rows[0].text || row[1] == rows[0].text;
  }
  return is_first_used ? count : 0;
}

}  // namespace

bool is_networkx_stamp(std::string_view line) { return line.starts_with("# GMT "); }

bool is_lgl(const Sample& sample, const TableSample& table) {
  const auto is_head = [](std::string_view line) {
    return take_word(line) == "#" && !take_word(line).empty() && line.empty();
  };
  const auto is_other_comment = [&](std::string_view line) {
    return is_comment(line) && !is_head(line);
  };
  const auto is_neighbor = [](const TableRow& row) { return row.size() == 1; };
  const auto is_weighted = [](const TableRow& row) { return row.size() == 2 && to_real(row[1]); };
  if (sample.lines.empty() || !is_head(sample.lines.front()) ||
      std::any_of(sample.lines.begin(), sample.lines.end(), is_other_comment)) {
    return false;
  }
  return all_rows(table.rows, is_neighbor) ||
         (all_rows(table.rows, is_weighted) && ColumnProfile(table.rows, 1).is_measured());
}

bool has_marked_heads(const Sample& sample, const TableSample& table) {
  const auto has_colon = [](const TableRow& row) {
    const std::size_t colon = row.text.find(':');
    return colon != std::string::npos && colon > 0 &&
           (colon + 1 == row.text.size() || is_blank(row.text[colon + 1])) &&
           trim(std::string_view(row.text).substr(0, colon)).find_first_of(",;\t{\"") ==
               std::string::npos &&
           row.text.find(':', colon + 1) == std::string::npos;
  };
  if (!all_rows(table.rows, has_colon)) return is_lgl(sample, table);
  // "1: a b" may also be the first of some numbered edges, but then no head is a neighbour.
  std::unordered_set<std::string_view> heads;
  for (const TableRow& row : table.rows)
    heads.insert(trim(std::string_view(row.text).substr(0, row.text.find(':'))));
  return std::any_of(table.rows.begin(), table.rows.end(), [&](const TableRow& row) {
    const std::string_view text = row.text;
    const std::size_t end = text.find_last_not_of("],") + 1;
    const std::size_t start = text.find_last_of(" \t,[", end - 1) + 1;
    return start > text.find(':') && heads.contains(text.substr(start, end - start));
  });
}

bool is_adjacency_table(const TableSample& table) {
  const TableRows rows = table.rows;
  const ColumnProfile heads(rows, 0);
  if (rows.size() < 3 || heads.values.size() < rows.size()) return false;
  std::set<std::size_t> widths;
  for (const TableRow& row : rows) widths.insert(row.size());
  // "vertex, degree, neighbours" is another notation.
  if (all_rows(rows,
               [](const TableRow& row) { return to_integer(row[1]) == std::ssize(row.cells) - 2; }))
    return false;
  // So is a count above the rows, and an empty cell is a lost end.
  const auto count = rows[0].size() == 1 ? to_integer(rows[0][0]) : std::nullopt;
  if (count == std::ssize(rows) || count == std::ssize(rows) - 1 ||
      (*widths.rbegin() == 2 &&
       !all_rows(rows, [&](auto& row) { return row.text.back() != table.separator; })))
    return false;
  const bool is_ragged = widths.size() > 1 && (widths.contains(1) || *widths.rbegin() > 3);
  if (table.is_whole &&
      all_cells(rows, 1, [&](const std::string& cell) { return heads.values.contains(cell); })) {
    return is_ragged || (*widths.rbegin() > 2 && lists_each_arc_twice(rows));
  }
  return is_ragged && widths.size() > 2 && heads.is_counter &&
         all_cells(rows, 1, [](const std::string& cell) {
           return is_plain_integer(cell) && cell[0] != '-';
         });
}

bool is_sif(const TableSample& table) {
  const TableRows rows = table.rows;
  if (table.separator != kBlanks && table.separator != '\t') return false;
  if (!all_rows(rows, [](const TableRow& row) { return row.size() != 2 && !row[0].empty(); }))
    return false;
  const ColumnProfile kinds(rows, 1);
  const auto is_node = [&](const std::string& cell) {
    return !kinds.values.contains(cell) && !cell.starts_with('{') &&
           (to_integer(cell) || !to_real(cell));
  };
  const ColumnProfile sources(rows, 0);
  const ColumnProfile targets(rows, 2);
  if (!kinds.is_text() || kinds.overlaps(sources) || !all_cells(rows, 2, is_node) ||
      sources.is_numeric != targets.is_numeric) {
    return false;
  }
  // Cytoscape's usual kinds of interaction.
  const auto is_usual = [](std::string_view kind) {
    return is_one_of(kind, {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts",
                            "interacts with", "interacts-with", "interacts_with"});
  };
  if (std::all_of(kinds.values.begin(), kinds.values.end(), is_usual)) return true;
  // Other words must repeat, and the first row must be no header.
  const auto shares_kind = [&](const TableRow& row) { return row[1] == rows[0][1]; };
  return widest_row(rows) == 3 && sources.is_text() && sources.overlaps(targets) &&
         2 * kinds.values.size() <= kinds.filled &&
         std::count_if(rows.begin(), rows.end(), shares_kind) > 1;
}

bool is_tgf(const Sample& sample) {
  std::unordered_set<std::string_view> ids;
  std::vector<std::string_view> labels;
  bool has_mark = false;
  bool has_edge = false;
  for (std::string_view line : sample.lines) {
    if (line == "#" && !ids.empty() && std::exchange(has_mark, true)) return false;
    if (line.empty() || is_comment(line)) continue;
    const std::string_view id = take_word(line);
    if (has_mark ? !ids.contains(id) || !ids.contains(take_word(line)) : !ids.insert(id).second)
      return false;
    if (!has_mark && trim(line) != id) labels.push_back(take_word(line));
    has_edge |= has_mark;
  }
  // Above an empty comment there may just as well be edges, but those would join the ids.
  const auto is_id = [&](std::string_view label) { return ids.contains(label); };
  const auto is_number = [](std::string_view id) { return to_integer(id).has_value(); };
  if (!has_edge) {
    return has_mark && std::all_of(ids.begin(), ids.end(), is_number) &&
           std::none_of(labels.begin(), labels.end(), is_number);
  }
  return labels.empty() || !std::all_of(labels.begin(), labels.end(), is_id);
}

std::int64_t find_vertex_list(TextInput& input) {
  const auto is_one_word = [](std::string_view line) {
    return line.find_first_of(" \t,;") == std::string_view::npos;
  };
  Sample sample = input.sample();
  if (!sample.is_whole_file && std::all_of(sample.lines.begin(), sample.lines.end(), is_one_word)) {
    sample = input.sample_of_lines(SIZE_MAX);
  }
  const std::vector<SampleRow> rows = table_rows(sample, SIZE_MAX);
  for (const char separator : {'\t', ';', ',', kBlanks}) {
    if (const std::size_t count = count_listed(rows, separator)) return rows[count - 1].line_number;
  }
  return 0;
}

}  // namespace thetaset::io
