// Grows one ball around a vertex, as the raw material of a patch.
//
// It is cycles that make a patch stronger than its edges; a vertex that hangs on by one edge adds
// nothing. So a ball is grown breadth first to more than its size, and then peeled: again and
// again, the vertex with the fewest neighbours in the ball goes. On a mesh of degree 4 in three
// dimensions, that takes a fifth off the gap at the same cost.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "checker/patch_diagram.hpp"

namespace thetaset {

class BallGrower {
 public:
  /// The graph must outlive it.
  explicit BallGrower(const Graph& graph)
      : graph_(graph), index_(graph), links_(graph.vertex_count()) {}

  /// At most `size` vertices, the nearest first. They start with `core`, a vertex and some of its
  /// neighbours, which must fit.
  std::vector<Vertex> grow(std::vector<Vertex> core, std::size_t size);
  /// Extends `ball` breadth first, with no peeling.
  void add_rings(std::vector<Vertex>& ball, std::size_t size);

 private:
  void peel(std::vector<Vertex>& ball, std::size_t kept, std::size_t size);

  const Graph& graph_;
  PatchIndex index_;
  std::vector<std::uint8_t> links_;  // While a ball grows: each vertex's neighbours in it.
};

/// How much of a graph its small patches see: of the edges at a ball's vertices, beyond a spanning
/// tree, the share that lie inside the ball. It is about 0.8 on a planar mesh, and near 0 on an
/// expander.
double locality(const Graph& graph);

}  // namespace thetaset
