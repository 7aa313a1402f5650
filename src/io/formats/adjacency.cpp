// A vertex and its neighbours on each line, with or without a colon between them. networkx's
// multiline lists and igraph's LGL give each neighbour a line instead. SIF has the kind of
// interaction after the vertex.

#include <fmt/core.h>

#include <algorithm>

#include "io/detection/list_formats.hpp"
#include "io/formats/labelled_edges.hpp"
#include "io/formats/readers.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

class AdjacencyParser {
 public:
  explicit AdjacencyParser(TextInput& input) : input_(input), edges_(input) {}

  GraphFile parse() {
    const TableSample table = sample_table(input_);
    const Sample sample = input_.sample();
    is_stamped_ = std::any_of(sample.lines.begin(), sample.lines.end(), is_networkx_stamp);
    row_ = RowSplitter(table.separator);
    const auto has_colon = [](const TableRow& row) {
      return row.text.find(':') != std::string::npos;
    };
    const auto has_head = [](const TableRow& row) {
      return row.text.find(": ") != std::string::npos || row.text.ends_with(':');
    };
    const auto has_attributes = [](const TableRow& row) { return row[1].starts_with('{'); };
    const auto& rows = table.rows;
    if (input_.options().header == true) next_row();
    if (is_lgl(sample, table)) {
      parse_lgl();
    } else if (std::any_of(rows.begin(), rows.end(), has_attributes)) {
      parse_multiline();
    } else if (std::all_of(rows.begin(), rows.end(), has_colon) &&
               std::any_of(rows.begin(), rows.end(), has_head)) {
      parse_with_colons();
    } else {
      parse_rows();
    }
    return edges_.finish(Format::adjacency);
  }

 private:
  bool next_row() {
    for (std::string_view line; input_.next_record(line);) {
      if (is_decoration(line)) continue;
      row_.split_continued(input_, line);
      if (row_.size() > 0) return true;
    }
    return false;
  }

  void add_head(std::string_view label) {
    if (label.empty()) input_.fail("the line names no vertex; start it with one");
    head_ = label;
    edges_.add(head_, head_, false);
  }

  void add_neighbors(std::size_t first_column) {
    for (std::size_t i = first_column; i < row_.size() && row_[i] != "#"; ++i) {
      if (row_[i].starts_with('{'))
        input_.fail("a list of neighbours holds attributes; remove them");
      if (!row_[i].empty()) edges_.add(head_, row_[i]);
    }
  }

  void parse_rows() {
    std::vector<Vertex> heads;
    while (next_row()) {
      add_head(row_[0]);
      if (is_stamped_) heads.push_back(edges_.labels().key_of(head_));
      add_neighbors(1);
    }
    if (!is_stamped_ || input_.options().lenient) return;
    std::sort(heads.begin(), heads.end());
    if (std::adjacent_find(heads.begin(), heads.end()) == heads.end() &&
        std::ssize(heads) == edges_.labels().count()) {
      return;
    }
    input_.fail_at(
        0,
        "networkx gives each vertex one line, but this file does not, so it is cut short "
        "or its labels hold blanks; write it with another delimiter, or pass --lenient");
  }

  void parse_with_colons() {
    for (std::string_view line; input_.next_record(line);) {
      const std::size_t spaced = line.ends_with(':') ? line.size() - 1 : line.find(": ");
      const std::size_t end = spaced == std::string_view::npos ? line.find(':') : spaced;
      if (end == std::string_view::npos)
        input_.fail("expected 'VERTEX: NEIGHBOURS'; add the colon");
      row_ = RowSplitter(kNoSeparator);
      row_.split(line.substr(0, end));
      add_head(row_[0]);
      std::string_view rest = trim(line.substr(end + 1));
      if (rest.ends_with(',')) rest.remove_suffix(1);
      if (rest.starts_with('[') && rest.ends_with(']')) rest = rest.substr(1, rest.size() - 2);
      has_spaced_heads_ |= head_.find(' ') != std::string::npos;
      row_ = RowSplitter(has_spaced_heads_ || rest.find(',') != std::string_view::npos ? ','
                                                                                       : kBlanks);
      if (!row_.split(rest)) input_.fail("a quote is never closed; close it");
      add_neighbors(0);
    }
  }

  void parse_multiline() {
    while (next_row()) {
      if (row_.size() != 2)
        input_.fail("expected a vertex and its degree; quote labels that hold blanks");
      add_head(row_[0]);
      for (std::int64_t left = input_.count_in(row_[1], "neighbours"); left > 0; --left) {
        if (!next_row() || (row_.size() > 1 && !row_[1].starts_with('{'))) {
          input_.fail(
              "expected a neighbour and its attributes; complete the list, or quote labels that "
              "hold blanks");
        }
        edges_.add(head_, row_[0]);
      }
    }
  }

  void parse_lgl() {
    for (std::string_view line; input_.next_line(line);) {
      const std::string_view word = take_word(line);
      if (word == "#") {
        add_head(trim(line));
      } else if (!word.empty()) {
        edges_.add(head_, word);
      }
    }
  }

  TextInput& input_;
  LabelledEdges edges_;
  RowSplitter row_{kBlanks};
  std::string head_;
  bool is_stamped_ = false;
  bool has_spaced_heads_ = false;
};

}  // namespace

GraphFile read_adjacency(TextInput& input) { return AdjacencyParser(input).parse(); }

GraphFile read_sif(TextInput& input) {
  // Cytoscape's rule: if there are tabs, blanks belong to the names.
  const auto has_tab = [](std::string_view line) {
    return line.find('\t') != std::string_view::npos;
  };
  const Sample sample = input.sample();
  RowSplitter row(std::any_of(sample.lines.begin(), sample.lines.end(), has_tab) ? '\t' : kBlanks);
  LabelledEdges edges(input);
  for (std::string_view line; input.next_record(line);) {
    row.split_continued(input, line);
    if (row.size() == 2 || row[0].empty()) {
      input.fail(
          "expected a node alone, or a node, a kind of interaction and its partners; complete "
          "the line, or pass --format edge-list");
    }
    edges.add(row[0], row[0], false);
    for (std::size_t i = 2; i < row.size(); ++i) {
      if (!row[i].empty()) edges.add(row[0], row[i]);
    }
  }
  return edges.finish(Format::sif);
}

}  // namespace thetaset::io
