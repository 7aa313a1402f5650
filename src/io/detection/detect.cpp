#include "io/detection/detect.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/detection/numeric_formats.hpp"
#include "io/formats/edge_layout.hpp"
#include "io/formats/readers.hpp"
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

bool is_adjacency_matrix(const std::vector<SampleRow>& rows) {
  RowSplitter row(find_separator(rows));
  std::size_t rows_of_bits = 0;
  for (const SampleRow& sampled : rows) {
    row.split(sampled.text);
    // The first row and the first column may hold labels.
    bool has_bits = row.size() >= 3;
    for (std::size_t column = 1; column < row.size() && has_bits; ++column) {
      has_bits = to_real(row[column]) == 0.0 || to_real(row[column]) == 1.0;
    }
    const bool is_wide = row.size() > 3 || row[0] == "0" || row[0] == "1";
    if (has_bits && is_wide) ++rows_of_bits;
  }
  return rows_of_bits >= 3 && rows_of_bits + 1 >= rows.size();
}

// Content that would otherwise be misread as an edge list.
std::string_view foreign_kind(const Sample& sample, const std::vector<SampleRow>& rows) {
  const auto has_zero_byte = [](auto line) { return line.find('\0') != std::string_view::npos; };
  if (sample.lines.front().starts_with("PK\3\4")) return "a zip archive or a spreadsheet";
  if (std::any_of(sample.lines.begin(), sample.lines.end(), has_zero_byte)) {
    return "binary data or an archive";
  }
  if (rows.empty()) return {};
  const std::string_view first = rows.front().text;
  std::string_view rest = first;
  const std::string_view word = take_word(rest);
  if (is_one_of(word, {"*vertices", "*network"})) return "a Pajek file";
  if (is_one_of(word, {"graph", "digraph", "strict"}) && rest.find('{') != rest.npos) {
    return "a Graphviz file";
  }
  if (first == "{" || first == "[" || first.starts_with("{\"") || first.starts_with("[[") ||
      first.starts_with("[{")) {
    return "JSON";
  }
  if (first.starts_with('&') && graph6_alphabet(first.substr(1))) return "digraph6";
  return is_adjacency_matrix(rows) ? "an adjacency matrix" : "";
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
  if (is_gml(rows) && rows.front().text.find('{') == std::string_view::npos) return Format::gml;
  return graph6_format(sample, false);
}

}  // namespace

Format detect_format(TextInput& input) {
  // A pipe of graph6 lines is answered line by line, so this must not wait for a full sample.
  if (const auto format = graph6_format(input.arrived_lines(), true)) return *format;

  const Sample sample = input.sample();
  const auto hint = format_of_path(input.path());
  if (std::all_of(sample.lines.begin(), sample.lines.end(),
                  [](auto line) { return line.empty(); })) {
    if (!sample.is_whole_file) return hint.value_or(Format::edge_list);
    input.fail_at(0, "is empty; check the file, or the command that wrote it");
  }
  const std::vector<SampleRow> rows = table_rows(sample);
  if (const auto format = format_by_keywords(sample, rows)) return *format;
  if (hint == Format::sdpa) return *hint;
  if (const auto format = find_numeric_format(input, sample, hint)) {
    if (format != Format::edge_list || !is_adjacency_matrix(rows)) return *format;
  }
  if (const std::string_view kind = foreign_kind(sample, rows); !kind.empty()) {
    input.fail_at(0, fmt::format("looks like {}, which is no format that thetaset reads; save the "
                                 "graph as an edge list, or name its format with --format",
                                 kind));
  }
  return hint.value_or(Format::edge_list);
}

}  // namespace thetaset::io
