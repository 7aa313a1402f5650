// The graph that a replay changes. A vertex is in it while its weight is positive.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/weights.hpp"

namespace thetaset {

/// Its total weight never passes kMostTotalWeight, so no sum over distinct vertices overflows.
class ReplayGraph {
 public:
  ReplayGraph(const Graph& graph, std::span<const Units> weights);

  /// Vertices that have left count too.
  Vertex size() const { return static_cast<Vertex>(weights_.size()); }
  std::span<const Units> weights() const { return weights_; }
  Units weight(Vertex v) const { return weights_[v]; }
  /// What the vertices and edges that were added may take.
  std::uint64_t added_bytes() const;

  /// In increasing order.
  std::vector<Vertex> neighbors(Vertex v);
  /// For two vertices that are in the graph.
  bool adjacent(Vertex u, Vertex v) const;
  bool adjacent_to_all(Vertex v, std::span<const Vertex> others) const;

  /// A weight of 0 removes v for good. Throws Rejection if the total gets too large.
  void set_weight(Vertex v, Units weight);
  /// `neighbors` are distinct, and may have left.
  Vertex add_vertex(Units weight, std::vector<Vertex> neighbors);
  void connect(Vertex u, Vertex v);

 private:
  // It may list vertices that have left. The first `sorted` entries increase.
  struct Row {
    std::vector<Vertex> heads;
    std::size_t sorted = 0;
  };

  void append(Row& row, Vertex head);
  void tidy(Row& row);

  std::vector<Units> weights_;
  std::vector<Row> rows_;
  Units total_weight_ = 0;
  Vertex original_count_;
  std::int64_t added_arcs_ = 0;  // Less those that were freed.
};

}  // namespace thetaset
