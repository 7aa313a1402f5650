#include "io/formats/doubtful_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

// The first so many speak for all.
constexpr std::size_t kMostDoubtfulRows = 10'000;

}  // namespace

void DoubtfulRows::add_lone_label(std::string_view label, std::string_view line,
                                  bool has_empty_cell) {
  edges_.add(label, label, false);
  if (lone_rows_.size() == kMostDoubtfulRows) return;
  lone_rows_.push_back({input_.line_number(), std::string(label), excerpt(line), has_empty_cell});
}

void DoubtfulRows::add_comment(std::string_view source, std::string_view target,
                               bool is_among_rows) {
  if (comments_.size() == kMostDoubtfulRows) return;
  comments_.push_back(
      {input_.line_number(), std::string(source), std::string(target), is_among_rows});
}

void DoubtfulRows::settle(std::int64_t last_edge_line, char separator) {
  if (!lone_rows_.empty()) {
    if (!input_.options().lenient) settle_lone_labels(last_edge_line);
    input_.warn_at(lone_rows_.front().line,
                   fmt::format("{} has no partner here; each such row names a vertex, and no edge",
                               excerpt(lone_rows_.front().first)));
  }
  settle_comments(separator);
}

void DoubtfulRows::refuse_lone(const Row& row) const {
  input_.fail_at(
      row.line,
      fmt::format("an edge needs two ends, but the line is {}; complete or remove it, pass "
                  "--lenient if it names a vertex, or name another format with --format",
                  row.second));
}

void DoubtfulRows::settle_lone_labels(std::int64_t last_edge_line) {
  const Row& first = lone_rows_.front();
  const bool is_at_end = first.line > last_edge_line;
  if (last_edge_line == 0 || (lone_rows_.size() == 1 && (is_at_end || !first.is_likely))) {
    refuse_lone(first);
  }
  std::unordered_map<Vertex, const Row*> row_of_key;
  for (const Row& row : lone_rows_) row_of_key.emplace(edges_.labels().key_of(row.first), &row);
  // An item that has a partner in another row has lost one in this.
  bool has_names = false;
  bool is_source = false;
  edges_.records().renumber([&](Vertex key) {
    is_source = !is_source;
    has_names |= key < 0;
    if (is_source && row_of_key.contains(key)) refuse_lone(*row_of_key[key]);
    return key;
  });
  for (const Row& row : lone_rows_) {
    const bool is_prose = is_at_end && row.first.find_first_of(" :") != std::string::npos;
    const bool is_text_among_numbers =
        !has_names && edges_.records().count() > 0 && !to_integer(row.first);
    if (is_prose || is_text_among_numbers || row.first.ends_with(':')) refuse_lone(row);
  }
}

void DoubtfulRows::settle_comments(char separator) {
  const LabelTable& labels = edges_.labels();
  if (labels.has_only_small_integers() && labels.largest_small_integer() >= 0) return;
  for (const Row& row : comments_) {
    const bool is_struck_out = labels.contains(row.first.substr(1)) && !labels.contains(row.first);
    const bool fits_table =
        row.is_likely && separator != kBlanks && row.first.find(' ') == std::string::npos;
    if (is_struck_out || input_.options().lenient ||
        !(fits_table || labels.contains(row.first) || labels.contains(row.second) ||
          (is_comment(row.second) && row.second.size() > 1 && !is_comment(row.second.substr(1))))) {
      continue;
    }
    input_.fail_at(
        row.line,
        fmt::format("this line may be a comment, or an edge from {}; pass --columns, as in "
                    "--columns 1,2, to read such lines as edges, or --lenient to skip them",
                    excerpt(row.first)));
  }
  const auto first = std::find_if(comments_.begin(), comments_.end(),
                                  [](const Row& row) { return row.is_likely; });
  if (first == comments_.end()) return;
  input_.warn_at(first->line,
                 "this line was read as a comment; quote labels that start with # or %");
}

}  // namespace thetaset::io
