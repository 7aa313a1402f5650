#include "io/detection/edge_layout.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/detection/end_columns.hpp"
#include "io/detection/header_rows.hpp"
#include "io/detection/list_formats.hpp"
#include "io/formats/edge_records.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

// The version is followed by the separator, in brackets.
void read_own_mark(TextInput& input, std::string_view mark, EdgeLayout& layout) {
  if (mark.substr(kEdgeListMark.size()).substr(0, 1) != kEdgeListVersion) {
    input.fail_at(1, "this edge list is of a later version; read it with a newer thetaset");
  }
  layout.has_vertex_lines = true;
  layout.separator = mark.ends_with("(,)") ? ',' : mark.ends_with("(tab)") ? '\t' : kBlanks;
}

// Without the mark, vertex lines are comments, and their weights and isolated vertices are lost.
void doubt_vertex_line(TextInput& input, std::string_view line, bool follows_damaged_mark) {
  if (!line.starts_with(kVertexMark) || !to_real(line.substr(line.find_last_of(", \t") + 1)))
    return;
  const std::string advice =
      fmt::format("{} lists a vertex only in a file whose first line is exactly '{}{}'",
                  excerpt(line), kEdgeListMark, kEdgeListVersion);
  if (follows_damaged_mark && !input.options().lenient) {
    input.fail_at(0, advice + "; restore that line, or pass --lenient to skip such lines");
  }
  input.warn_once("vertex line", advice + ", so such lines were skipped");
}

void read_leading_comments(TextInput& input, const Sample& sample, EdgeLayout& layout) {
  bool is_konect = false;
  bool names_thetaset = false;
  for (std::string_view line : sample.lines) {
    if (line.empty()) continue;
    if (!is_comment(line)) return;
    if (line.starts_with(kEdgeListMark)) return read_own_mark(input, line, layout);
    doubt_vertex_line(input, line, names_thetaset);
    names_thetaset |= line.find("thetaset") != line.npos;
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

// Among the codes of countries, NA is Namibia.
bool has_country_codes(TableRows body, ColumnPair ends) {
  const auto is_code = [](std::string_view label) {
    return label.size() == 2 &&
           std::all_of(label.begin(), label.end(), [](char c) { return c >= 'A' && c <= 'Z'; });
  };
  return std::all_of(body.begin(), body.end(), [&](const TableRow& row) {
    return is_code(row[ends[0]]) && is_code(row[ends[1]]);
  });
}

// PLINK and KING name a sample by its family and its id within that family.
std::optional<ColumnPair> find_families(const TableRow& header, ColumnPair ends) {
  const auto column_of = [&](std::string_view name) -> std::size_t {
    const auto is_named = [&](const std::string& cell) { return is_word(cell, name); };
    return std::find_if(header.cells.begin(), header.cells.end(), is_named) - header.cells.begin();
  };
  ColumnPair families{};
  for (const int end : {0, 1}) {
    const std::string_view id = header[ends.at(end)];
    if (!is_one_of(id, {"iid1", "iid2", "id1", "id2"})) return std::nullopt;
    families.at(end) = std::min(column_of(fmt::format("fid{}", id.back())), column_of("fid"));
    if (families.at(end) == header.size()) return std::nullopt;
  }
  return families;
}

void find_value_column(TextInput& input, const TableRow& header, EdgeLayout& layout) {
  const std::optional<Cutoff>& cutoff = input.options().edge_if;
  if (!cutoff) return;
  layout.value_column = find_columns(input, header, layout.width, {cutoff->column}).front();
  if (layout.value_column == layout.ends[0] || layout.value_column == layout.ends[1]) {
    input.fail_at(0,
                  fmt::format("the column {} holds an end of each edge; put the cut-off on another",
                              excerpt(cutoff->column)));
  }
}

}  // namespace

EdgeLayout find_edge_layout(TextInput& input) {
  EdgeLayout layout;
  const Sample sample = input.sample();
  read_leading_comments(input, sample, layout);
  if (layout.has_vertex_lines) {
    find_value_column(input, {}, layout);
    return layout;
  }
  layout.last_listed_line = find_vertex_list(input);
  const TableSample table = sample_table(input, layout.last_listed_line);
  const TableHead head = layout.last_listed_line > 0 ? TableHead() : find_table_head(input, table);
  const TableRows body = TableRows(table.rows).subspan(head.row_count);
  layout.separator = table.separator;
  layout.last_header_line = head.row_count > 0 ? head.names.line : 0;
  layout.names_line = head.names.line;
  if (head.row_count > 0 || named_ends(head.names)) layout.header = head.names.text;
  layout.width = std::max({head.names.size(), widest_row(body), std::size_t{2}});
  layout.ends = find_end_columns(input, head.names, body, table.is_whole);
  layout.families = find_families(head.names, layout.ends);
  layout.has_country_codes = has_country_codes(body, layout.ends);
  layout.may_be_node_list = !table.is_whole && !input.options().format &&
                            ColumnProfile(body, 0).is_unique() &&
                            !ColumnProfile(body, 0).overlaps(ColumnProfile(body, 1));
  find_value_column(input, head.names, layout);
  // An extra cell shifts those after it.
  const std::size_t last_used =
      std::max({layout.ends[0], layout.ends[1], layout.value_column.value_or(0)});
  const bool has_named_value = layout.value_column.value_or(SIZE_MAX) < head.names.size();
  if (has_named_value || (last_used > 1 && !body.empty() && head.row_count > 0 &&
                          body.front().size() <= head.names.size())) {
    layout.most_cells = head.names.size();
  }
  // Between blanks, an empty cell leaves no trace.
  if (has_named_value && layout.separator == kBlanks) layout.fewest_cells = head.names.size();
  return layout;
}

}  // namespace thetaset::io
