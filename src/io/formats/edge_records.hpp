// Collects the edges while a format's reader parses, and builds the Graph at the end. The readers
// share it so that they treat loops, repeats, direction and the memory limit alike, with the same
// warnings.

#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "io/text/text_input.hpp"
#include "thetaset/graph.hpp"

namespace thetaset::io {

/// The edges as a file lists them, loops and repeats included. They lie in blocks, so that growing
/// copies nothing, and building the graph frees them as it goes.
class EdgeRecords {
 public:
  explicit EdgeRecords(TextInput& input) : input_(input) {}

  void add(Vertex u, Vertex v) {
    if (blocks_.empty() || blocks_.back().size() >= kBlockSize) add_block();
    if (u == v && first_loop_line_ == 0) first_loop_line_ = input_.line_number();
    blocks_.back().push_back({u, v});
    ++count_;
  }
  /// Adds the pairs of `ends`, each less `first`, if they name some of `count` vertices. It refuses
  /// the file's first loop, whose line must be known.
  bool add_pairs(std::span<const Vertex> ends, Vertex first, std::int64_t count);
  /// Adds a record of an earlier `line` before all others.
  void add_first(Vertex u, Vertex v, std::int64_t line);
  std::int64_t count() const { return count_; }

  /// Says once that edge weights are ignored, unless `word` is empty or 1. Returns whether it has
  /// been said.
  bool ignore_weight(std::string_view word, std::string_view advice = {});
  void ignore_direction();

  /// Replaces each end v by renumber(v), in the order of the file.
  template <typename Renumber>
  void renumber(Renumber&& renumber) {
    for (auto& block : blocks_) {
      for (Edge& edge : block) edge = {renumber(edge.u), renumber(edge.v)};
    }
  }

  /// Uses the records up. Warns of the loops that it drops and the repeats that it merges.
  Graph build(Vertex vertex_count, std::vector<double> weights = {});

 private:
  // One MiB of edges: a small step for the memory limit, which is checked at each new block.
  static constexpr std::size_t kBlockSize = 1 << 17;
  void add_block();

  TextInput& input_;
  std::vector<std::vector<Edge>> blocks_;
  std::int64_t count_ = 0;
  std::int64_t first_loop_line_ = 0;
  bool said_weights_ = false;
};

/// Says once that arcs are read as edges.
void warn_of_direction(TextInput& input);

}  // namespace thetaset::io
