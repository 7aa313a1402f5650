// The changing graph on which the reduction rules work.
//
// A Graph never changes, and copying it for each step would take quadratic time. Here a removal
// only marks the vertex dead and updates its neighbours' degrees; a row drops its dead entries when
// it is next read. Each change also notes the vertices around it, so that the rules are tried again
// only where they may newly apply.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/subgraph.hpp"
#include "graph/weights.hpp"
#include "reduce/edge_set.hpp"

namespace thetaset {

/// A graph under reduction. Vertices come and go, and edges come, but an edge goes only with one
/// of its ends. A vertex is alive while its weight is positive.
class WorkingGraph {
 public:
  /// `original` must outlive it. `is_border` may be empty.
  WorkingGraph(const Graph& original, std::vector<Units> weights, int threads,
               std::vector<char> is_border);

  /// Dead vertices count too.
  Vertex size() const { return static_cast<Vertex>(rows_.size()); }
  Vertex alive_count() const { return alive_count_; }
  bool alive(Vertex v) const { return alive_[v] != 0; }
  /// Whether v has further neighbours, in other regions (regions.hpp).
  bool is_border(Vertex v) const { return v < std::ssize(is_border_) && is_border_[v] != 0; }
  /// The living vertices, and the edges between them.
  double living_size() const { return static_cast<double>(alive_count_ + edge_count_); }
  Units weight(Vertex v) const { return weights_[v]; }
  Vertex degree(Vertex v) const { return rows_[v].degree; }
  /// Equal for vertices with the same neighbours.
  std::uint64_t neighborhood_hash(Vertex v) const { return rows_[v].hash; }

  /// In no order. Valid until an edge is added or neighbors(v) is called again.
  std::span<const Vertex> neighbors(Vertex v);
  /// For two living vertices.
  bool adjacent(Vertex u, Vertex v);

  /// Asks the cache for what the rules read around `later`, and for the next level around `sooner`.
  void prefetch_around(Vertex sooner, Vertex later) const;

  void remove(Vertex v);
  /// Removes v if `weight` is not positive.
  void set_weight(Vertex v, Units weight);
  Vertex add_vertex(Units weight);
  /// Does nothing if they are adjacent already.
  void connect(Vertex u, Vertex v);

  /// Vertices around which something has changed, with repeats. The caller empties it.
  std::vector<Vertex>& touched() { return touched_; }
  /// About the number of arcs read so far.
  std::int64_t work() const { return work_; }

  /// The living vertices in increasing order, with their weights rounded up.
  Subgraph snapshot(const WeightUnit& unit, int threads);

 private:
  // A slice of `pool_`, which may still list dead neighbours.
  struct Row {
    std::int64_t begin = 0;
    Vertex length = 0;
    Vertex capacity = 0;
    Vertex degree = 0;
    bool has_added_edges = false;
    std::uint64_t hash = 0;
  };

  std::span<const Vertex> without_the_dead(Row& row);
  void append_arc(Vertex tail, Vertex head);

  const Graph& original_;
  std::vector<Units> weights_;
  std::vector<char> alive_;
  std::vector<char> is_border_;
  Vertex alive_count_;
  std::int64_t edge_count_;
  std::vector<Row> rows_;
  std::vector<Vertex> pool_;
  /// The original's adjacency matrix, if it is dense enough for that to be small.
  std::vector<bool> matrix_;
  EdgeSet added_edges_;
  std::vector<Vertex> touched_;
  std::int64_t work_ = 0;
};

}  // namespace thetaset
