// Rows of an edge list that only the whole file explains. A row with one end may name an isolated
// item, or be damaged or a footer. A line that starts with # may be a comment, or an edge whose
// label starts so.

#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/formats/labelled_edges.hpp"
#include "io/text/table.hpp"

namespace thetaset::io {

class DoubtfulRows {
 public:
  DoubtfulRows(TextInput& input, LabelledEdges& edges) : input_(input), edges_(edges) {}

  /// The current line, whose `label` has an empty cell or none for a partner.
  void add_lone_label(std::string_view label, std::string_view line, bool has_empty_cell);
  /// The current line, which was skipped as a comment, and would have these ends as an edge.
  void add_comment(std::string_view source, std::string_view target, bool is_among_rows);

  /// Warns of each reading, or throws InputError where the file does not bear it out.
  void settle(std::int64_t last_edge_line, char separator);

 private:
  struct Row {
    std::int64_t line = 0;
    std::string first;
    std::string second;
    bool is_likely = false;
  };
  void settle_lone_labels(std::int64_t last_edge_line);
  void settle_comments(char separator);
  [[noreturn]] void refuse_lone(const Row& row) const;

  TextInput& input_;
  LabelledEdges& edges_;
  std::vector<Row> lone_rows_;  // A label and its line.
  std::vector<Row> comments_;   // Two ends.
};

}  // namespace thetaset::io
