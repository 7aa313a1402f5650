#include "rounding/vfa/partial_set.hpp"

#include <algorithm>

#include "support/assert.hpp"

namespace thetaset {

PartialSet::PartialSet(const Graph& graph)
    : graph_(&graph), degree_(graph.vertex_count()), remaining_count_(graph.vertex_count()) {
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    degree_[v] = graph.degree(v);
    if (degree_[v] <= 1) possible_leaves_.push_back(v);
  }
}

void PartialSet::take(Vertex v) {
  THETASET_ASSERT(remains(v));
  taken_.push_back(v);
  drop(v);
  for (const Vertex u : graph_->neighbors(v)) {
    if (remains(u)) drop(u);
  }
}

void PartialSet::take_leaves() {
  while (!possible_leaves_.empty()) {
    const Vertex v = possible_leaves_.back();
    possible_leaves_.pop_back();
    if (!remains(v)) continue;
    const auto outweighs = [&](Vertex u) {
      return remains(u) && graph_->weight(u) > graph_->weight(v);
    };
    if (std::ranges::none_of(graph_->neighbors(v), outweighs)) take(v);
  }
}

Vertex PartialSet::take_in_order(std::span<const Vertex> candidates, Vertex most) {
  Vertex count = 0;
  for (const Vertex v : candidates) {
    if (count == most) break;
    if (!remains(v)) continue;
    take(v);
    take_leaves();
    ++count;
  }
  return count;
}

std::vector<Vertex> PartialSet::remaining() const {
  std::vector<Vertex> vertices;
  vertices.reserve(remaining_count_);
  for (Vertex v = 0; v < graph_->vertex_count(); ++v) {
    if (remains(v)) vertices.push_back(v);
  }
  THETASET_ASSERT(std::ssize(vertices) == remaining_count_);
  return vertices;
}

void PartialSet::drop(Vertex v) {
  degree_[v] = -1;
  --remaining_count_;
  for (const Vertex u : graph_->neighbors(v)) {
    if (remains(u) && --degree_[u] <= 1) possible_leaves_.push_back(u);
  }
}

double room_for_picks(const Graph& graph, double share) {
  // Up to a mean degree of 6, that of a triangulation, the whole share fits.
  constexpr double kSparseSizePerVertex = 4;
  const double vertices = graph.vertex_count();
  const double size = vertices + static_cast<double>(graph.edge_count());
  return share * vertices * std::min(1.0, kSparseSizePerVertex * vertices / size);
}

}  // namespace thetaset
