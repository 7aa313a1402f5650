// Edges between labels, as tables and adjacency lists give them. Looking up a name misses the cache
// twice, which is most of the time for a large table. So pairs wait in a short queue, and their
// memory is fetched while the next rows are parsed.

#pragma once

#include <array>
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
  /// The same for pairs of numbers, or returns false if it cannot take them all at once.
  bool add_numbered(std::span<const Vertex> ends);

  /// Each first takes in what is waiting.
  LabelTable& labels();
  EdgeRecords& records();

  /// The vertices in `listed`, which are keys, come first, and get the weights if there are any.
  GraphFile finish(Format format, std::vector<Vertex> listed = {},
                   const std::vector<double>& listed_weights = {});

 private:
  struct Pair {
    std::vector<char> text;
    std::array<LabelTable::Query, 2> ends;  // They point into the text.
    std::int64_t line = 0;
    bool is_edge = false;
  };
  static constexpr std::size_t kQueueLength = 16;
  void take_oldest();

  TextInput& input_;
  LabelTable labels_;
  EdgeRecords records_;
  std::array<Pair, kQueueLength> queue_;  // A ring.
  std::size_t added_ = 0;
  std::size_t taken_ = 0;
};

}  // namespace thetaset::io
