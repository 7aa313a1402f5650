#include "graph/renumbering.hpp"

#include <algorithm>
#include <cstdlib>

#include "graph/adjacency.hpp"
#include "graph/row_loops.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// These decide the order in which a stored Cholesky proof is checked first.
//
// Rows further apart than this are seldom in the second-level cache together.
constexpr Vertex kCachedRows = 2048;
// So few far edges are not worth a search for a better order.
constexpr double kHarmlessFarShare = 0.02;

template <typename Position>
std::int64_t count_far_edges_at(const Graph& graph, int threads, Position position) {
  const auto far_arcs = [&](RowBlock block) {
    std::int64_t arcs = 0;
    for (Vertex u = block.begin; u < block.end; ++u) {
      for (const Vertex v : graph.neighbors(u)) {
        arcs += std::abs(position(u) - position(v)) > kCachedRows ? 1 : 0;
      }
    }
    return arcs;
  };
  return sum_over_blocks(graph, threads, far_arcs) / 2;
}

template <typename Index>
std::vector<double> permuted(std::vector<double> values, const std::vector<Index>& order,
                             Renumbering::Toward toward) {
  if (order.empty() || values.empty()) return values;
  THETASET_ASSERT(values.size() % order.size() == 0);
  const bool is_back = toward == Renumbering::Toward::source;
  const std::size_t width = values.size() / order.size();
  std::vector<double> result(values.size());
  for (std::size_t k = 0; k < order.size(); ++k) {
    const std::size_t from = is_back ? k : order[k];
    const std::size_t to = is_back ? order[k] : k;
    std::copy_n(&values[from * width], width, &result[to * width]);
  }
  return result;
}

}  // namespace

std::int64_t count_far_edges(const Graph& graph, int threads) {
  return count_far_edges_at(graph, threads, [](Vertex v) { return v; });
}

std::vector<Vertex> better_order(const Graph& graph, int threads) {
  if (graph.vertex_count() <= kMostUnorderedVertices) return {};
  const std::int64_t far_edges = count_far_edges(graph, threads);
  if (static_cast<double>(far_edges) <= kHarmlessFarShare * graph.edge_count()) return {};
  std::vector<Vertex> order = locality_order(graph);
  const std::vector<Vertex> positions = positions_in(order);
  if (count_far_edges_at(graph, threads, [&](Vertex v) { return positions[v]; }) >= far_edges)
    return {};
  return order;
}

Renumbering::Renumbering(const Graph& source, std::vector<Vertex> order) : source_(source) {
  if (order.empty()) return;
  THETASET_ASSERT(std::ssize(order) == source.vertex_count());
  positions_ = positions_in(order);
  part_ = induced_subgraph(source, std::move(order));
  const std::vector<std::int64_t> first = first_edges(source);
  source_edges_.reserve(source.edge_count());
  for_each_edge(part_.graph, [&](Vertex u, Vertex v, std::int64_t) {
    const auto [low, high] = std::minmax(part_.vertices[u], part_.vertices[v]);
    const auto row = source.neighbors(low);
    source_edges_.push_back(first[low + 1] - (row.end() - std::ranges::lower_bound(row, high)));
  });
}

std::vector<double> Renumbering::on_vertices(std::vector<double> values, Toward toward) const {
  return permuted(std::move(values), part_.vertices, toward);
}

std::vector<double> Renumbering::on_edges(std::vector<double> values, Toward toward) const {
  return permuted(std::move(values), source_edges_, toward);
}

std::vector<Vertex> Renumbering::carry(std::vector<Vertex> set, Toward toward) const {
  if (!changes()) return set;
  set = gather(toward == Toward::source ? part_.vertices : positions_, set);
  std::ranges::sort(set);
  return set;
}

Factor Renumbering::carry(Factor factor, Toward toward) const {
  return {factor.rank, on_vertices(std::move(factor.entries), toward)};
}

Dual Renumbering::carry(Dual dual, Toward toward) const {
  return {dual.t, on_vertices(std::move(dual.q), toward),
          on_vertices(std::move(dual.diagonal), toward),
          on_edges(std::move(dual.off_diagonal), toward)};
}

}  // namespace thetaset
