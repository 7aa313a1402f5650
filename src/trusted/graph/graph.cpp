#include "thetaset/graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "graph/adjacency.hpp"
#include "support/assert.hpp"
#include "support/float_mode.hpp"
#include "support/machine.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

std::vector<double> checked_weights(Vertex vertex_count, std::vector<double> weights) {
  const DefaultFloatMode float_mode;
  if (vertex_count < 0) {
    throw InputError(fmt::format("a graph cannot have {} vertices", vertex_count));
  }
  if (weights.empty()) weights.assign(vertex_count, 1.0);
  if (std::ssize(weights) != vertex_count) {
    throw InputError(
        fmt::format("{} weights were given for {} vertices", weights.size(), vertex_count));
  }
  // The dual holds sums of weights, with room to spare.
  constexpr double kLargestTotal = 1e300;
  double total = 0;
  for (Vertex v = 0; v < vertex_count; ++v) {
    if (!std::isfinite(weights[v])) {
      throw InputError(fmt::format("vertex {} has weight {}, which is not finite", v, weights[v]));
    }
    total += std::max(weights[v], 0.0);
  }
  if (total > kLargestTotal) {
    throw InputError("the weights add up to more than 1e300; scale them down");
  }
  return weights;
}

void check_ends(Edge edge, Vertex vertex_count) {
  if (std::min(edge.u, edge.v) < 0 || std::max(edge.u, edge.v) >= vertex_count) {
    throw InputError(
        fmt::format("edge {}-{} has an end outside a graph of {} vertices, counted from 0", edge.u,
                    edge.v, vertex_count));
  }
}

void sort_and_merge_rows(std::vector<std::int64_t>& offsets, std::vector<Vertex>& heads) {
  auto kept_end = heads.begin();
  for (std::size_t v = 0; v + 1 < offsets.size(); ++v) {
    const auto begin = heads.begin() + offsets[v];
    const auto end = heads.begin() + offsets[v + 1];
    if (!std::is_sorted(begin, end)) std::sort(begin, end);
    offsets[v] = kept_end - heads.begin();
    const auto unique_end = std::unique(begin, end);
    kept_end = kept_end == begin ? unique_end : std::copy(begin, unique_end, kept_end);
  }
  offsets.back() = kept_end - heads.begin();
  heads.erase(kept_end, heads.end());
  if (heads.size() < heads.capacity() / 4 * 3) heads.shrink_to_fit();
}

}  // namespace

Graph::Graph(Vertex vertex_count, std::span<const Edge> edges, std::vector<double> weights)
    : weights_(checked_weights(vertex_count, std::move(weights))) {
  offsets_.assign(weights_.size() + 1, 0);
  for (const Edge edge : edges) {
    check_ends(edge, vertex_count);
    if (edge.u == edge.v) continue;
    ++offsets_[edge.u];
    ++offsets_[edge.v];
  }
  // Each offset starts at the end of its row, and moves to the start as the row fills.
  std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
  neighbors_.resize(offsets_.back());
  // NOLINTNEXTLINE(modernize-loop-convert): Clang 14 cannot compile std::views::reverse.
  for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge) {
    if (edge->u == edge->v) continue;
    neighbors_[--offsets_[edge->u]] = edge->v;
    neighbors_[--offsets_[edge->v]] = edge->u;
  }
  sort_and_merge_rows(offsets_, neighbors_);
}

bool Graph::adjacent(Vertex u, Vertex v) const {
  if (degree(u) > degree(v)) std::swap(u, v);
  // A binary search with no branch to mispredict.
  const Vertex* first = neighbors(u).data();
  Vertex size = degree(u);
  for (; size > 1; size -= size / 2) first += first[size / 2] <= v ? size / 2 : 0;
  return size == 1 && *first == v;
}

std::vector<Edge> Graph::edges() const {
  std::vector<Edge> list;
  list.reserve(edge_count());
  for_each_edge(*this, [&](Vertex u, Vertex v, std::int64_t) { list.push_back({u, v}); });
  return list;
}

Graph Graph::with_weights(std::vector<double> weights) const& {
  return Graph(*this).with_weights(std::move(weights));
}

Graph Graph::with_weights(std::vector<double> weights) && {
  weights_ = checked_weights(vertex_count(), std::move(weights));
  return std::move(*this);
}

Graph Graph::complement() const {
  const std::int64_t n = vertex_count();
  const std::int64_t arcs = n * (n - 1) - 2 * edge_count();
  if (static_cast<std::uint64_t>(arcs) > available_memory() / sizeof(Vertex)) {
    throw ResourceError(fmt::format(
        "the complement would have {} edges and need {:.1f} GiB, more memory than there is",
        arcs / 2, static_cast<double>(arcs) * sizeof(Vertex) / (1 << 30)));
  }
  std::vector<std::int64_t> offsets{0};
  std::vector<Vertex> heads;
  heads.reserve(arcs);
  for (Vertex u = 0; u < n; ++u) {
    const auto row = neighbors(u);
    auto next_neighbor = row.begin();
    for (Vertex v = 0; v < n; ++v) {
      if (next_neighbor != row.end() && *next_neighbor == v) {
        ++next_neighbor;
      } else if (v != u) {
        heads.push_back(v);
      }
    }
    offsets.push_back(std::ssize(heads));
  }
  return Adjacency::adopt(std::move(offsets), std::move(heads), weights_);
}

Graph detail::Adjacency::adopt(std::vector<std::int64_t> offsets, std::vector<Vertex> heads,
                               std::vector<double> weights) {
  THETASET_ASSERT(!offsets.empty() && offsets.front() == 0 && offsets.back() == std::ssize(heads));
  Graph graph;
  graph.weights_ = checked_weights(static_cast<Vertex>(offsets.size() - 1), std::move(weights));
  graph.offsets_ = std::move(offsets);
  graph.neighbors_ = std::move(heads);
  return graph;
}

}  // namespace thetaset
