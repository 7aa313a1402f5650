#include "solver/low_rank/renumbering.hpp"

#include <algorithm>
#include <cstdlib>

#include "graph/adjacency.hpp"

namespace thetaset {
namespace {

// Rows further apart than this are seldom in the second-level cache together.
constexpr Vertex kCachedRows = 2048;

template <typename Position>
std::int64_t count_far_edges(const Graph& graph, Position position) {
  std::int64_t count = 0;
  for_each_edge(graph, [&](Vertex u, Vertex v, std::int64_t) {
    count += std::abs(position(u) - position(v)) > kCachedRows ? 1 : 0;
  });
  return count;
}

enum class Toward { original, renumbered };

template <typename Index>
std::vector<double> permuted(std::vector<double> values, const std::vector<Index>& order,
                             Toward toward) {
  if (order.empty()) return values;
  const std::size_t width = values.size() / order.size();
  std::vector<double> result(values.size());
  for (std::size_t k = 0; k < order.size(); ++k) {
    const std::size_t from = toward == Toward::original ? k : order[k];
    const std::size_t to = toward == Toward::original ? order[k] : k;
    std::copy_n(&values[from * width], width, &result[to * width]);
  }
  return result;
}

}  // namespace

Renumbering::Renumbering(const Graph& original) : original_(original) {
  if (original.vertex_count() <= kCachedRows) return;
  auto order = locality_order(original);
  std::vector<Vertex> position(order.size());
  for (Vertex k = 0; k < std::ssize(order); ++k) position[order[k]] = k;
  if (count_far_edges(original, [&](Vertex v) { return position[v]; }) >=
      count_far_edges(original, [](Vertex v) { return v; })) {
    return;
  }
  renumbered_ = induced_subgraph(original, order).graph;
  order_ = std::move(order);

  std::vector<std::int64_t> edge_of_arc(2 * original.edge_count());
  for_each_arc_pair(original, [&](std::int64_t edge, std::int64_t forward, std::int64_t backward) {
    edge_of_arc[forward] = edge_of_arc[backward] = edge;
  });
  edge_order_.reserve(original.edge_count());
  for_each_edge(renumbered_, [&](Vertex u, Vertex v, std::int64_t) {
    const auto row = original.neighbors(order_[u]);
    const auto place = std::ranges::lower_bound(row, order_[v]) - row.begin();
    edge_order_.push_back(edge_of_arc[Adjacency::offsets(original)[order_[u]] + place]);
  });
}

Factor Renumbering::to_original(Factor factor) const {
  return {factor.rank, permuted(std::move(factor.entries), order_, Toward::original)};
}

DualEstimate Renumbering::to_original(DualEstimate dual) const {
  return {permuted(std::move(dual.diagonal), order_, Toward::original),
          permuted(std::move(dual.off_diagonal), edge_order_, Toward::original)};
}

Factor Renumbering::from_original(Factor factor) const {
  return {factor.rank, permuted(std::move(factor.entries), order_, Toward::renumbered)};
}

std::vector<double> Renumbering::edges_from_original(std::vector<double> values) const {
  return permuted(std::move(values), edge_order_, Toward::renumbered);
}

}  // namespace thetaset
