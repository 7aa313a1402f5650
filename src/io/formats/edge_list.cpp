#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/detection/edge_layout.hpp"
#include "io/formats/cutoff.hpp"
#include "io/formats/doubtful_rows.hpp"
#include "io/formats/labelled_edges.hpp"
#include "io/formats/readers.hpp"
#include "io/text/plain_lines.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

// Between a family and an id, while the file is read.
constexpr char kFamilyMark = '\t';

// The ids alone if they tell the samples apart, and else "family id", as PLINK's lists have it.
void shorten_family_labels(TextInput& input, Labels& labels) {
  std::vector<std::string> whole;
  std::vector<std::string> ids;
  for (Vertex v = 0; v < labels.size(); ++v) {
    std::string& label = whole.emplace_back(labels[v]);
    ids.push_back(label.substr(label.find(kFamilyMark) + 1));
    std::replace(label.begin(), label.end(), kFamilyMark, ' ');
  }
  try {
    labels = Labels::from_names(std::move(ids));
  } catch (const InputError&) {
    input.warn_at(0, "some ids recur in several families, so each label is a family and an id");
    labels = Labels::from_names(std::move(whole));
  }
}

class EdgeListParser {
 public:
  explicit EdgeListParser(TextInput& input)
      : input_(input),
        options_(input.options()),
        layout_(find_edge_layout(input)),
        row_(layout_.separator),
        edges_(input),
        doubts_(input, edges_) {}

  bool lists_vertices() const { return layout_.has_vertex_lines || layout_.last_listed_line > 0; }

  GraphFile parse() {
    read_mostly_plain(input_, {.separator = layout_.separator,
                               .accepts = holds_pairs,
                               .take = [&](const PlainLines& lines) { return take_pairs(lines); },
                               .parse_line = [&] { return parse_next_line(); }});
    if (counts_ && settle_counts_line())
      return finish_gset(input_, edges_.records(), counts_->vertices);
    doubts_.settle(last_pair_line_, layout_.separator);
    if (is_first_row_ && !lists_vertices() && layout_.last_header_line == 0) {
      input_.fail_at(0, "holds no graph; check the file, or name its format with --format");
    }
    warn_of_whole_file();
    GraphFile file = edges_.finish(Format::edge_list, std::move(listed_), listed_weights_);
    if (layout_.families) shorten_family_labels(input_, file.labels);
    return file;
  }

 private:
  // A first line of two numbers, which may turn out to be the counts of a GSet header.
  struct Counts {
    Vertex vertices = 0;
    std::int64_t edges = 0;
    std::int64_t line = 0;
  };

  bool parse_next_line() {
    std::string_view line;
    if (!input_.next_line(line)) return false;
    if (input_.line_number() > layout_.last_header_line) parse_line(line);
    return true;
  }

  // Where two numbers can only be an edge between those labels. A header of numbers may come again.
  bool take_pairs(const PlainLines& lines) {
    const bool is_plain = pair_count_ > 0 && layout_.ends == ColumnPair{0, 1} &&
                          !layout_.families && !layout_.value_column && !layout_.is_bipartite &&
                          (layout_.header.empty() || !is_digit(layout_.header.front()));
    if (!is_plain || !edges_.add_numbered(lines.numbers)) return false;
    pair_count_ += std::ssize(lines.ends);
    last_pair_line_ = input_.line_number() + std::ssize(lines.ends);
    return true;
  }

  void parse_line(std::string_view line) {
    const std::string_view trimmed = trim(line);
    if (repeats_header(trimmed)) return;
    if (is_comment(trimmed) && !parse_comment(trimmed)) return;
    if (trimmed.empty() || (is_decoration(trimmed) && !layout_.has_vertex_lines)) return;
    row_.split_continued(input_, line);
    if (row_.size() == 0) return;
    if (input_.line_number() <= layout_.last_listed_line) {
      return listed_.push_back(edges_.labels().key_of(row_[0]));
    }
    const bool is_first = std::exchange(is_first_row_, false);
    if (is_absent(0) || is_absent(1)) return parse_lone_item();
    if (is_first && hold_back_counts()) return;
    if (row_.size() != 2) check_extra_columns();
    last_pair_line_ = input_.line_number();
    ++pair_count_;
    edges_.add(label(0), label(1), !layout_.value_column || passes_cutoff());
  }

  // PLINK pads each file's columns to another width.
  bool repeats_header(std::string_view line) const {
    std::string_view header = layout_.header;
    if (line.empty() || header.empty() || line.back() != header.back()) return false;
    while (!header.empty()) {
      if (take_word(line) != take_word(header)) return false;
    }
    return line.empty();
  }

  std::string_view cell(int end) const { return row_[layout_.ends[end]]; }

  std::string_view label(int end) {
    const bool is_plain = !layout_.is_bipartite && !layout_.families && !cell(end).starts_with('#');
    return is_plain ? cell(end) : unusual_label(end);
  }

  std::string_view unusual_label(int end) {
    if (is_spreadsheet_error(cell(end))) refuse_error(cell(end));
    if (!layout_.is_bipartite && !layout_.families) return cell(end);
    std::string& whole = whole_labels_.at(end);
    if (!layout_.families) return whole.assign(1, end == 0 ? 'L' : 'R').append(cell(end));
    return whole.assign(row_[(*layout_.families)[end]]).append(1, kFamilyMark).append(cell(end));
  }

  // Quotes that its partner lacks make NA a label.
  bool is_absent(int end) const {
    const std::string_view text = cell(end);
    if (text.size() > 4 || (!text.empty() && is_digit(text.back()))) return false;
    if (text.empty()) return true;
    if (!is_missing_mark(text) || text.starts_with('#') || layout_.has_vertex_lines ||
        layout_.has_country_codes)
      return false;
    return !row_.is_quoted(layout_.ends[end]) || row_.is_quoted(layout_.ends[1 - end]);
  }

  void parse_lone_item() {
    std::string line(row_[0]);
    for (std::size_t i = 1; i < row_.size(); ++i) line.append(1, layout_.separator).append(row_[i]);
    if (is_absent(0) && !options_.lenient && !(is_absent(1) && !cell(0).empty())) {
      input_.fail(fmt::format(
          "an edge needs two ends, but the line is {}; complete or remove it, {}or "
          "pass --lenient if the first is missing",
          excerpt(line), cell(0).empty() ? "" : "quote just the first if it is a label, "));
    }
    const int end = is_absent(0) ? 1 : 0;
    if (is_absent(end)) return;
    if (cell(1).empty())
      return doubts_.add_lone_label(label(end), line, layout_.separator != kBlanks);
    input_.warn_once("partner",
                     fmt::format("{} was read as no partner, so this row names a vertex and "
                                 "no edge; quote just that cell if it is a label",
                                 excerpt(cell(1 - end))));
    const std::string_view item = label(end);
    edges_.add(item, item, false);
  }

  bool passes_cutoff() {
    const std::size_t column = layout_.value_column.value_or(0);
    const auto value = cell_value(row_[column], layout_.separator);
    if (!value || (column >= row_.size() && layout_.separator == kBlanks)) {
      input_.fail(
          fmt::format("expected a number in column {}, for the cut-off, found {}; correct the "
                      "cell, or name another column",
                      column + 1, value ? "nothing" : excerpt(row_[column])));
    }
    if (row_.size() < layout_.fewest_cells && !options_.lenient) {
      input_.fail(
          fmt::format("the header has {} words, and this row {}, so its columns may be shifted; "
                      "write NA in empty cells and no blanks in names, or pass --lenient",
                      layout_.fewest_cells, row_.size()));
    }
    if (std::isnan(*value))
      input_.warn_once("value", "a row that has no value, as here, is no edge");
    const bool is_edge = options_.edge_if && passes(*options_.edge_if, *value);
    has_passed_ |= is_edge;
    return is_edge;
  }

  void check_extra_columns() {
    if (row_.size() > layout_.most_cells && !options_.lenient) {
      input_.fail(
          fmt::format("the header has {} columns, and this row {}; quote labels that hold the "
                      "separator, or pass --lenient",
                      layout_.most_cells, row_.size()));
    }
    const std::string_view extra = row_[std::max(layout_.ends[0], layout_.ends[1]) + 1];
    if (extra == "{}" || is_comment(extra)) return;
    if (row_.separator() == kBlanks && !options_.format && options_.columns.empty() &&
        !extra.starts_with('{')) {
      check_words(extra);
    }
    if (!layout_.value_column && !extra.empty() && extra != "1" && !said_extra_columns_) {
      said_extra_columns_ = edges_.records().ignore_weight(extra, "; --edge-if sets a cut-off");
    }
  }

  // Words after the second may be the rest of a label that holds a blank, or plain prose.
  void check_words(std::string_view extra) {
    const bool has_dictionary = row_.size() > 3 && row_[row_.size() - 1].ends_with('}');
    const bool is_word_cell = !extra.empty() && !to_real(row_[0]) && !cell_value(extra, ';');
    if (!has_dictionary && !is_word_cell) return;
    if (word_columns_ == 0 && pair_count_ == 0) word_columns_ = row_.size();
    if (!has_dictionary && row_.size() == (layout_.names_line > 0 ? layout_.width : word_columns_))
      return;
    input_.fail(
        fmt::format("{}, so this is no plain edge list; quote labels that hold blanks, or pass "
                    "--format adjacency for lists of neighbours, or --format edge-list to take the "
                    "first two words",
                    has_dictionary ? "more than two words come before the attributes"
                                   : "the lines differ in their number of words"));
  }

  [[noreturn]] void refuse_error(std::string_view text) const {
    input_.fail(fmt::format("{} is a spreadsheet's error, not a vertex; correct the cell", text));
  }

  // Whether the line is a row after all.
  bool parse_comment(std::string_view line) {
    if (const auto first = line.substr(0, line.find_first_of(",;\t "));
        is_spreadsheet_error(first)) {
      refuse_error(first);
    }
    if (line == "#" && layout_.may_be_node_list) {
      input_.fail(
          "this line may end the nodes of a TGF file; pass --format tgf or --format edge-list");
    }
    if (layout_.has_vertex_lines && line.starts_with(kVertexMark)) {
      row_.split_continued(input_, line);
      listed_.push_back(edges_.labels().key_of(row_[1]));
      listed_weights_.push_back(input_.weight_in(row_[2]));
      return false;
    }
    if (line.size() < 2 || is_blank(line[1]) || is_comment(line.substr(1)) ||
        layout_.has_vertex_lines || input_.line_number() == layout_.names_line ||
        !row_.split(line) || row_.size() < 2 || row_.size() > layout_.width || cell(0).empty() ||
        cell(1).empty()) {
      return false;
    }
    if (!options_.columns.empty() && !options_.lenient) return true;
    if (is_comment(cell(0)))
      doubts_.add_comment(cell(0), cell(1), !is_first_row_ || layout_.last_header_line > 0);
    return false;
  }

  bool hold_back_counts() {
    if (options_.format || options_.header || !options_.columns.empty() ||
        layout_.last_header_line > 0 || row_.size() != 2 ||
        (layout_.separator != kBlanks && layout_.separator != '\t') || input_.is_rewritten() ||
        layout_.is_bipartite || lists_vertices() || layout_.declared_edges > 0 ||
        !is_plain_integer(row_[0]) || !is_plain_integer(row_[1])) {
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
    LabelTable& labels = edges_.labels();
    const bool ends_fit =
        labels.has_only_small_integers() && labels.largest_small_integer() <= vertices;
    if (ends_fit && edges == pair_count_ &&
        format_of_path(input_.inner_name()) != Format::edge_list) {
      input_.require_room_for(vertices, 0);
      input_.warn_at(line, fmt::format("'{} {}' was read as the counts of vertices and edges; pass "
                                       "--format edge-list if it is an edge",
                                       vertices, edges));
      return true;
    }
    if (ends_fit) {
      input_.warn_at(line, fmt::format("'{} {}' was read as an edge, with {} more below it; pass "
                                       "--format gset if it counts vertices and edges",
                                       vertices, edges, pair_count_));
    }
    edges_.records().add_first(labels.key_of(std::to_string(vertices)),
                               labels.key_of(std::to_string(edges)), line);
    return false;
  }

  void warn_of_whole_file() {
    if (layout_.value_column && pair_count_ > 0 && !has_passed_) {
      input_.warn_at(0, "no row passes the cut-off, so the graph has no edges");
    }
    if (layout_.is_bipartite) {
      input_.warn_at(0,
                     "the two sides are numbered separately, so they are labelled L1, L2, ... "
                     "and R1, R2, ...");
    }
    if (pair_count_ < layout_.declared_edges) {
      input_.warn_at(0, fmt::format("a comment declares {} edges, but the file has {}; it may be "
                                    "cut short",
                                    layout_.declared_edges, pair_count_));
    }
  }

  TextInput& input_;
  const ReadOptions& options_;
  EdgeLayout layout_;
  RowSplitter row_;
  LabelledEdges edges_;
  DoubtfulRows doubts_;
  std::array<std::string, 2> whole_labels_;
  bool is_first_row_ = true;
  bool has_passed_ = false;
  bool said_extra_columns_ = false;
  std::int64_t pair_count_ = 0;
  std::int64_t last_pair_line_ = 0;
  std::optional<Counts> counts_;
  std::size_t word_columns_ = 0;
  std::vector<Vertex> listed_;
  std::vector<double> listed_weights_;
};

}  // namespace

GraphFile read_edge_list(TextInput& input, bool& lists_vertices) {
  EdgeListParser parser(input);
  GraphFile file = parser.parse();
  lists_vertices = parser.lists_vertices() || file.format != Format::edge_list;
  return file;
}

}  // namespace thetaset::io
