// Edges between labels, as tables and adjacency lists give them. Looking up a name misses the cache
// twice, which is most of the time for a large table. So pairs wait in a short queue, and the
// memory for all of them is fetched at once.

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/formats/edge_records.hpp"
#include "io/formats/label_table.hpp"

namespace thetaset::io {

class LabelledEdges {
 public:
  explicit LabelledEdges(TextInput& input) : input_(input), labels_(input), records_(input) {}

  /// Both become vertices, and are joined if `is_edge`.
  void add(std::string_view source, std::string_view target, bool is_edge = true);

  /// Each first takes in what is waiting.
  LabelTable& labels();
  EdgeRecords& records();

  /// The vertices in `listed`, which are keys, come first, and get the weights if there are any.
  GraphFile finish(Format format, std::vector<Vertex> listed = {},
                   const std::vector<double>& listed_weights = {});

 private:
  struct Pair {
    std::size_t source_size = 0;
    std::size_t target_size = 0;
    std::int64_t line = 0;
    bool is_edge = false;
  };
  void flush();

  TextInput& input_;
  LabelTable labels_;
  EdgeRecords records_;
  std::vector<Pair> waiting_;
  std::string waiting_text_;
  std::vector<LabelTable::Query> queries_;
};

}  // namespace thetaset::io
