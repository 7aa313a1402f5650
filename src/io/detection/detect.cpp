#include "io/detection/detect.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/detection/edge_layout.hpp"
#include "io/detection/list_formats.hpp"
#include "io/detection/matrix_layout.hpp"
#include "io/detection/numeric_formats.hpp"
#include "io/detection/other_tables.hpp"
#include "io/formats/readers.hpp"
#include "io/text/notation.hpp"
#include "io/text/table.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

// With `exact`, the first line must also have the length that graph6 calls for.
std::optional<Format> graph6_format(const Sample& sample, bool exact) {
  std::optional<Format> format;
  int fitting = 0;
  int others = 0;
  for (const std::string_view line : sample.lines) {
    if (line.empty() || is_comment(line)) continue;
    const auto alphabet = graph6_alphabet(line);
    if (!format) {
      if (!alphabet || (exact && !has_graph6_length(line))) return std::nullopt;
      if (line.starts_with('>')) return alphabet;
      format = alphabet;
    }
    // A list of names, such as Emma, may start with one of the right length.
    if (exact && line.find_first_of(" \t,;") != std::string_view::npos) return std::nullopt;
    ++(alphabet ? fitting : others);
  }
  // A title of one word can pass for graph6, but the edges below it cannot.
  return fitting > others ? format : std::nullopt;
}

bool is_dimacs_header(std::string_view line) {
  if (!is_word(take_word(line), "p")) return false;
  const std::string_view problem = take_word(line);
  return is_one_of(problem, {"edge", "edges", "col"}) ||
         (!to_real(problem) && to_integer(take_word(line)) && to_integer(take_word(line)));
}

bool is_dimacs(const Sample& sample) {
  if (std::any_of(sample.lines.begin(), sample.lines.end(), is_dimacs_header)) return true;
  // Without its header, "e 1 2" must not pass for an edge between e and 1.
  bool has_edge = false;
  bool has_only_comments = true;
  for (std::string_view line : sample.lines) {
    const std::string_view key = take_word(line);
    if (key.empty() || is_comment(key) || is_word(key, "c")) continue;
    has_only_comments = false;
    if (!is_one_of(key, {"e", "a", "n", "v", "p"}) || !to_integer(take_word(line))) return false;
    has_edge |= to_integer(take_word(line)).has_value();
  }
  return has_edge ||
         (has_only_comments && !sample.is_whole_file && !is_comment(sample.lines.front()));
}

bool is_dimacs_binary(const Sample& sample) {
  if (sample.lines.size() < 2 || !to_integer(sample.lines[0])) return false;
  return std::any_of(sample.lines.begin(), sample.lines.end(), is_dimacs_header);
}

bool is_gml(const std::vector<SampleRow>& rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    constexpr std::string_view kKey = "graph";
    const std::string_view line = rows[i].text;
    if (!is_word(line.substr(0, kKey.size()), kKey)) continue;
    std::string_view rest = trim(line.substr(kKey.size()));
    if (rest.empty() && i + 1 < rows.size()) rest = rows[i + 1].text;
    if (rest.starts_with('[')) return true;
  }
  return false;
}

// "strict digraph NAME {", perhaps over several lines and after comments.
bool is_dot(std::string_view text) {
  skip_dot_blanks(text);
  const std::size_t brace = text.find('{');
  std::string_view head = text.substr(0, brace);
  std::string_view word = take_word(head);
  if (is_word(word, "strict")) word = take_word(head);
  if (brace == std::string_view::npos || !is_one_of(word, {"graph", "digraph"})) return false;
  if (!trim(head).starts_with('"')) take_word(head);
  skip_dot_blanks(head);
  return (head.empty() || head.starts_with('"')) && !text.substr(brace).starts_with("{'") &&
         !text.substr(brace).starts_with("{}\n");
}

// An object, or a list of objects; a list of lists is a table.
bool is_json(std::string_view text) {
  if (text.starts_with('/')) skip_dot_blanks(text);  // Its reader says what is wrong with comments.
  if (text.starts_with('[')) text = trim(text.substr(1));
  return text.starts_with('{') && trim(text.substr(1)).starts_with('"');
}

// The number of constraints, of blocks, and then, some lines on, entries of five numbers.
bool is_sdpa(const Sample& sample) {
  std::vector<std::string_view> lines;
  for (const std::string_view line : sample.lines) {
    if (!line.empty() && !line.starts_with('"') && !line.starts_with('*')) lines.push_back(line);
  }
  const auto is_count = [](std::string_view line) {
    return to_integer(take_word(line)) && !to_real(take_word(line));
  };
  const auto is_entry = [](std::string_view line) {
    int numbers = 0;
    while (to_real(take_word(line))) ++numbers;
    return numbers == 5;
  };
  if (lines.size() < 3 || !is_count(lines[0]) || !is_count(lines[1])) return false;
  if (lines.size() == 3) return !sample.is_whole_file;  // The right-hand side is one long line.
  return lines.size() > 4 && std::all_of(lines.begin() + 4, lines.end(), is_entry);
}

// Content that would otherwise be misread as a table.
std::string_view foreign_kind(const Sample& sample, const std::vector<SampleRow>& rows) {
  if (sample.text.find('\0') != std::string_view::npos) return "binary data";
  if (rows.empty()) return {};
  const std::string_view first = rows.front().text;
  const auto starts_section = [](const SampleRow& row) {
    return is_one_of(row.text, {"node_coord_section", "edge_data_section", "edge_weight_section"});
  };
  if (std::any_of(rows.begin(), rows.end(), starts_section)) return "a TSPLIB file";
  if (first.starts_with("version https://git-lfs")) return "a pointer of Git LFS";
  if (first == "LEDA.GRAPH") return "a LEDA file";
  if (is_word(first.substr(0, 8), "nodedef>")) return "a GDF file";
  if (is_one_of(first.substr(0, 5), {"dl n=", "dl n "}) || is_word(first, "dl"))
    return "a UCINET file";
  if (first.starts_with("<COOrdinate") || first.starts_with("<Compressed"))
    return "a printed sparse matrix";
  if (first.starts_with('{') && (first.size() == 1 || first.find(':') != std::string_view::npos)) {
    return "a dictionary";
  }
  return first.starts_with('&') && graph6_alphabet(first.substr(1)) ? "digraph6" : "";
}

std::optional<Format> format_by_keywords(const Sample& sample, const std::vector<SampleRow>& rows) {
  for (const std::string_view line : sample.lines) {
    if (line.starts_with(kEdgeListMark)) return Format::edge_list;
    if (is_matrix_market_banner(line)) return Format::matrix_market;
  }
  if (!rows.empty()) {
    for (const std::string_view start : {"<?xml", "<graphml", "<!"}) {
      if (is_word(rows.front().text.substr(0, start.size()), start)) return Format::graphml;
    }
  }
  if (is_dimacs_binary(sample)) return Format::dimacs_binary;
  if (is_dimacs(sample)) return Format::dimacs;
  if (rows.empty()) return std::nullopt;
  std::string_view first = rows.front().text;
  const std::string_view text = sample.text.substr(first.data() - sample.text.data());
  if (is_dot(text)) return Format::dot;
  if (is_json(text)) return Format::json;
  if (is_gml(rows) && first.find('{') == std::string_view::npos) return Format::gml;
  if (is_one_of(take_word(first), {"*vertices", "*network"})) return Format::pajek;
  return is_sdpa(sample) ? std::optional(Format::sdpa) : std::nullopt;
}

bool is_table(Format format) {
  return format == Format::edge_list || format == Format::matrix || format == Format::points ||
         format == Format::adjacency;
}

// Options that name a column say that the rows are pairs.
bool asks_for_pairs(const ReadOptions& options) {
  return !options.columns.empty() ||
         (options.edge_if && !is_one_of(options.edge_if->column, {"value", "abs"}));
}

// A table of pairs may have a column named "value" or "abs" too.
bool has_cutoff_column(const TableSample& table, const Cutoff& cutoff) {
  const auto has_it = [&](const TableRow& row) {
    const auto is_it = [&](const std::string& cell) {
      return is_word(cell, lower_case(cutoff.column));
    };
    return std::any_of(row.cells.begin(), row.cells.end(), is_it);
  };
  const TableRows top = TableRows(table.rows).first(std::min(table.rows.size(), kMostHeaderRows));
  // In a matrix it would name a row as well.
  return (has_it(table.comment) || std::any_of(top.begin(), top.end(), has_it)) &&
         !ColumnProfile(table.rows, 0).values.contains(cutoff.column);
}

bool is_matrix(TextInput& input, const TableSample& table, std::optional<Format> hint) {
  const std::optional<Cutoff>& cutoff = input.options().edge_if;
  if (cutoff && has_cutoff_column(table, *cutoff)) return false;
  const Evidence evidence = evidence_of_matrix(table, input.options().header);
  if (cutoff && is_word(cutoff->column, "abs") && evidence == Evidence::none) {
    // Only a matrix has this cut-off, but three bare columns are rather pairs and their values.
    const auto layout = find_matrix_layout(table, input.options().header);
    return layout && widest_row(table.rows) != 3;
  }
  if (evidence != Evidence::some) return evidence == Evidence::enough;
  if (hint == Format::matrix || cutoff) return true;
  input.fail_at(0,
                "is a square of numbers, which may be a matrix or an edge in each row; pass "
                "--format matrix or --format edge-list");
}

// The formats whose rows are no pairs.
std::optional<Format> format_by_shape(TextInput& input, const TableSample& table,
                                      std::optional<Format> hint) {
  const Sample sample = input.sample();
  const bool has_pairs = widest_row(table.rows) == 2;
  if (is_tgf(sample)) return Format::tgf;
  if (hint == Format::tgf &&
      std::ranges::count(sample.lines, "#") + (sample.is_whole_file ? 0 : 1) > 0)
    return hint;
  if (hint == Format::adjacency || (hint == Format::sif && !has_pairs)) return hint;
  if (std::any_of(sample.lines.begin(), sample.lines.end(), is_networkx_stamp) ||
      has_marked_heads(sample, table)) {
    return Format::adjacency;
  }
  if (hint == Format::metis || hint == Format::gset || hint == Format::matrix_market) {
    if (starts_with_counts(sample)) return std::nullopt;
  }
  if (is_matrix(input, table, hint)) return Format::matrix;
  if (is_sif(table)) return Format::sif;
  if (is_adjacency_table(table) && !starts_with_counts(sample)) return Format::adjacency;
  refuse_other_tables(input, table);
  return std::nullopt;
}

Format format_of_table(TextInput& input, std::optional<Format> hint) {
  const bool is_rewritten = rewrite_notation(input);
  if (!is_rewritten) {
    if (find_vertex_list(input) > 0) return Format::edge_list;
    if (const auto format = graph6_format(input.sample(), false)) {
      const TableSample table = sample_table(input);
      if (!is_lgl(input.sample(), table)) return *format;
    }
    if (is_sound_metis(input, input.sample(), hint)) return Format::metis;
  }
  if (!asks_for_pairs(input.options())) {
    if (const auto format = format_by_shape(input, sample_table(input), hint)) return *format;
  }
  if (is_rewritten) return Format::edge_list;
  if (const auto format = find_numeric_format(input, input.sample(), hint)) return *format;
  // The reader of a format with a header says best what is wrong with it. An extension such as
  // .net or .json is too loosely used for that.
  return hint && *hint <= Format::sdpa ? *hint : Format::edge_list;
}

Format format_of_content(TextInput& input) {
  // A pipe of graph6 lines is answered line by line, so this must not wait for a full sample.
  if (const auto format = graph6_format(input.arrived_lines(), true)) return *format;

  const Sample sample = input.sample();
  const auto hint = format_of_path(input.inner_name());
  if (std::all_of(sample.lines.begin(), sample.lines.end(),
                  [](auto line) { return line.empty(); })) {
    if (!sample.is_whole_file) return hint.value_or(Format::edge_list);
    input.fail_at(0, "is empty; check the file, or the command that wrote it");
  }
  const std::vector<SampleRow> rows = table_rows(sample);
  if (const auto format = format_by_keywords(sample, rows)) return *format;
  if (hint == Format::sdpa) return *hint;
  if (const std::string_view kind = foreign_kind(sample, rows); !kind.empty()) {
    input.fail_at(0, fmt::format("looks like {}, which is no format that thetaset reads; save the "
                                 "graph as an edge list, or name its format with --format",
                                 kind));
  }
  return format_of_table(input, hint);
}

}  // namespace

Format detect_format(TextInput& input) {
  const ReadOptions& options = input.options();
  if (!options.format && !options.radius) return format_of_content(input);
  const Format format = options.format.value_or(Format::points);
  if (is_table(format)) rewrite_notation(input);
  // Both kinds of DIMACS go by that name.
  const bool is_binary =
      format == Format::dimacs && format_of_path(input.inner_name()) == Format::dimacs_binary;
  return is_binary ? Format::dimacs_binary : format;
}

bool holds_json_graph(TextInput& input) {
  const std::string_view text = input.sample().text;
  const auto has = [&](std::string_view key) { return text.find(key) != std::string_view::npos; };
  return is_json(trim(text))
             ? (has("\"nodes\"") || has("\"source\"")) && !has("\"proof\"") && !has("\"thetaset")
             : trim(text).starts_with('[') && trim(trim(text).substr(1)).starts_with('[');
}

}  // namespace thetaset::io
