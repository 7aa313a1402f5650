#include "solver/sdp/low_rank/sweep_layout.hpp"

#include <algorithm>
#include <numeric>

#include "graph/adjacency.hpp"
#include "graph/renumbering.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

std::int64_t padded_to(std::int64_t count, int multiple) {
  return (count + multiple - 1) / multiple * multiple;
}

// Sorts each block's vertices by degree, and returns where the arcs of each vertex start.
std::vector<std::int64_t> place_vertices(const Graph& graph, SweepLayout& layout) {
  std::vector<std::int64_t> first_arcs(layout.padded_vertices());
  std::int64_t arc = 0;
  for (Vertex block = 0; block < layout.block_count(); ++block) {
    const std::int64_t first = std::int64_t{block} * kBlockVertices;
    const auto degree = [&](int tail) {
      const std::int64_t v = first + tail;
      return v < graph.vertex_count() ? graph.degree(static_cast<Vertex>(v)) : 0;
    };
    const auto tails = std::span(layout.tails).subspan(first, kBlockVertices);
    std::iota(tails.begin(), tails.end(), 0);
    std::ranges::sort(tails, {}, [&](int tail) { return std::pair(degree(tail), tail); });
    for (int place = 0; place < kBlockVertices; ++place) {
      first_arcs[first + tails[place]] = arc;
      layout.degrees[first + place] = degree(tails[place]);
      arc += degree(tails[place]);
    }
    layout.blocks[block + 1].first_arc = arc;
  }
  return first_arcs;
}

void share_out_edges(SweepLayout& layout) {
  std::int64_t edge = 0;
  for (Vertex block = 0; block < layout.block_count(); ++block) {
    Vertex highest = 0;
    while (edge < layout.edge_count && layout.edges[edge].u / kBlockVertices <= block) {
      for (int lane = 0; lane < kWidestVector; ++lane) {
        highest = std::max(highest, layout.edges[edge++].v);
      }
    }
    layout.blocks[block].reach = highest / kBlockVertices;
    layout.blocks[block + 1].first_edge = edge;
  }
}

}  // namespace

SweepLayout::SweepLayout(const Graph& graph)
    : vertex_count(graph.vertex_count()),
      edge_count(graph.edge_count()),
      is_scattered(4 * count_far_edges(graph) > edge_count),
      blocks(padded_to(vertex_count, kBlockVertices) / kBlockVertices + 1),
      edges(padded_to(edge_count, kWidestVector) + kLookAhead),
      arcs(2 * edge_count + kLookAhead),
      tails(padded_to(vertex_count, kBlockVertices)),
      degrees(tails.size()) {
  THETASET_ASSERT(edge_count <= kMostEdges);
  std::vector<std::int64_t> next_arcs = place_vertices(graph, *this);
  for_each_edge(graph, [&](Vertex u, Vertex v, std::int64_t edge) {
    edges[edge] = {u, v};
    arcs[next_arcs[u]++] = {v, static_cast<std::uint32_t>(edge)};
    arcs[next_arcs[v]++] = {u, static_cast<std::uint32_t>(edge)};
  });
  share_out_edges(*this);
}

}  // namespace thetaset
