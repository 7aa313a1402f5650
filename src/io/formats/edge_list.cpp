#include <fmt/core.h>

#include "io/formats/edge_layout.hpp"
#include "io/formats/label_table.hpp"
#include "io/formats/readers.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

bool is_spreadsheet_error(std::string_view cell) {
  return is_one_of(cell, {"#n/a", "#ref!", "#div/0!", "#value!", "#name?", "#num!", "#null!"});
}

class EdgeListParser {
 public:
  explicit EdgeListParser(TextInput& input)
      : input_(input),
        layout_(find_edge_layout(input)),
        row_(layout_.separator),
        labels_(input),
        records_(input) {}

  GraphFile parse() {
    for (std::string_view line; input_.next_line(line);) {
      if (input_.line_number() == layout_.last_header_line) header_ = trim(line);
      if (input_.line_number() > layout_.last_header_line) parse_line(line);
    }
    if (counts_ && settle_counts_line()) return finish_gset(input_, records_, counts_->vertices);
    if (records_.count() == 0 && !layout_.lists_vertices && header_.empty()) {
      input_.fail_at(0, "holds no graph; check the file, or name its format with --format");
    }
    warn_of_whole_file();
    Labels labels = labels_.finish(listed_, records_);
    std::vector<double> weights(listed_.empty() ? 0 : labels.size(), 1.0);
    for (std::size_t i = 0; i < listed_.size(); ++i) weights[listed_[i]] = listed_weights_[i];
    return {records_.build(labels.size(), std::move(weights)), std::move(labels),
            Format::edge_list};
  }

 private:
  // A first line of two numbers, which may turn out to be the counts of a GSet header.
  struct Counts {
    Vertex vertices = 0;
    std::int64_t edges = 0;
    std::int64_t line = 0;
  };

  void parse_line(std::string_view line) {
    const std::string_view trimmed = trim(line);
    if (is_comment(trimmed)) return parse_comment(trimmed);
    if (trimmed.empty() || trimmed == header_) return;
    row_.split_continued(input_, line);
    if (row_.size() == 0) return;
    const std::string_view source = row_[layout_.source_column];
    const std::string_view target = row_[layout_.target_column];
    if (source.empty() || target.empty()) {
      input_.fail(
          fmt::format("an edge needs two ends, but the line is {}; complete or remove it, "
                      "or name another format with --format",
                      excerpt(trimmed)));
    }
    if (std::exchange(is_first_row_, false) && hold_back_counts()) return;
    if (row_.size() != 2) check_extra_columns();
    add_edge(source, target);
  }

  void add_edge(std::string_view source, std::string_view target) {
    if (layout_.is_bipartite) {
      const Vertex left = labels_.key_of(fmt::format("L{}", source));
      records_.add(left, labels_.key_of(fmt::format("R{}", target)));
    } else {
      const Vertex first = labels_.key_of(source);
      records_.add(first, labels_.key_of(target));
    }
  }

  void check_extra_columns() {
    const std::string_view extra = row_[layout_.target_column + 1];
    if (extra == "{}" || is_comment(extra)) return;
    // Words after the second may be the rest of a label that holds a blank, or plain prose.
    if (row_.separator() == kBlanks && !input_.options().format && layout_.last_header_line == 0 &&
        !extra.starts_with('{') && !to_real(row_[0]) &&
        !is_digit(extra.empty() ? '0' : extra.back())) {
      if (word_columns_ == 0 && records_.count() == 0) word_columns_ = row_.size();
      if (row_.size() != word_columns_) {
        input_.fail(
            "the lines differ in their number of words, so this is no plain edge list; "
            "quote labels that hold blanks, or pass --format edge-list to take the first "
            "two words");
      }
    }
    records_.ignore_weight(extra);
  }

  void parse_comment(std::string_view line) {
    if (const auto cell = line.substr(0, line.find_first_of(",;\t ")); is_spreadsheet_error(cell)) {
      input_.fail(fmt::format("{} is a spreadsheet's error, not a vertex; correct the cell", cell));
    }
    if (layout_.lists_vertices && line.starts_with(kVertexMark)) {
      row_.split_continued(input_, line);
      listed_.push_back(labels_.key_of(row_[1]));
      listed_weights_.push_back(input_.weight_in(row_[2]));
    } else if (doubtful_comment_ == 0 && !is_first_row_ && line.size() > 1 && !is_blank(line[1]) &&
               row_.split(line) && row_.size() >= 2) {
      doubtful_comment_ = input_.line_number();
    }
  }

  bool hold_back_counts() {
    const ReadOptions& options = input_.options();
    if (options.format || options.header || layout_.last_header_line > 0 || row_.size() != 2 ||
        (layout_.separator != kBlanks && layout_.separator != '\t') || layout_.is_bipartite ||
        layout_.lists_vertices || layout_.declared_edges > 0 || !is_plain_integer(row_[0]) ||
        !is_plain_integer(row_[1])) {
      return false;
    }
    const std::int64_t vertices = to_integer(row_[0]).value_or(-1);
    const std::int64_t edges = to_integer(row_[1]).value_or(-1);
    if (vertices < 0 || vertices > INT32_MAX || edges < 0 || edges > vertices * (vertices - 1)) {
      return false;
    }
    counts_ = {static_cast<Vertex>(vertices), edges, input_.line_number()};
    return true;
  }

  // Whether the line held back was a header. If not, it is added as an edge.
  bool settle_counts_line() {
    const auto [vertices, edges, line] = counts_.value_or(Counts());
    const bool ends_fit =
        labels_.has_only_small_integers() && labels_.largest_small_integer() <= vertices;
    if (ends_fit && edges == records_.count() &&
        format_of_path(input_.path()) != Format::edge_list) {
      input_.require_room_for(vertices, 0);
      input_.warn_at(line, fmt::format("'{} {}' was read as the counts of vertices and edges; pass "
                                       "--format edge-list if it is an edge",
                                       vertices, edges));
      return true;
    }
    if (ends_fit) {
      input_.warn_at(line, fmt::format("'{} {}' was read as an edge, with {} more below it; pass "
                                       "--format gset if it counts vertices and edges",
                                       vertices, edges, records_.count()));
    }
    records_.add_first(labels_.key_of(std::to_string(vertices)),
                       labels_.key_of(std::to_string(edges)), line);
    return false;
  }

  void warn_of_whole_file() {
    if (layout_.is_bipartite) {
      input_.warn_at(0,
                     "the two sides are numbered separately, so they are labelled L1, L2, ... "
                     "and R1, R2, ...");
    }
    if (records_.count() < layout_.declared_edges) {
      input_.warn_at(0, fmt::format("a comment declares {} edges, but the file has {}; it may be "
                                    "cut short",
                                    layout_.declared_edges, records_.count()));
    }
    if (doubtful_comment_ > 0 && !labels_.has_only_small_integers()) {
      input_.warn_at(doubtful_comment_,
                     "this line was read as a comment; quote labels that start with # or %");
    }
  }

  TextInput& input_;
  EdgeLayout layout_;
  RowSplitter row_;
  LabelTable labels_;
  EdgeRecords records_;
  std::string header_;
  bool is_first_row_ = true;
  std::optional<Counts> counts_;
  std::size_t word_columns_ = 0;
  std::int64_t doubtful_comment_ = 0;
  std::vector<Vertex> listed_;
  std::vector<double> listed_weights_;
};

}  // namespace

GraphFile read_edge_list(TextInput& input) { return EdgeListParser(input).parse(); }

}  // namespace thetaset::io
