#include "checker/replay_graph.hpp"

#include <algorithm>
#include <utility>

#include "checker/rejection.hpp"
#include "checker/steps.hpp"

namespace thetaset {

ReplayGraph::ReplayGraph(const Graph& graph, std::span<const Units> weights)
    : weights_(weights.begin(), weights.end()), original_count_(graph.vertex_count()) {
  rows_.reserve(weights.size());
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    const auto row = graph.neighbors(v);
    rows_.push_back({{row.begin(), row.end()}, row.size()});
    total_weight_ += weights[v];
  }
}

// A vector may be half empty.
std::uint64_t ReplayGraph::added_bytes() const {
  return 2 * ((size() - original_count_) * (sizeof(Units) + sizeof(Row)) +
              std::max<std::int64_t>(added_arcs_, 0) * sizeof(Vertex));
}

void ReplayGraph::tidy(Row& row) {
  if (row.sorted < row.heads.size()) {
    const auto tail = row.heads.begin() + static_cast<std::ptrdiff_t>(row.sorted);
    std::sort(tail, row.heads.end());
    std::vector<Vertex> merged(row.heads.size());
    std::merge(row.heads.begin(), tail, tail, row.heads.end(), merged.begin());
    row.heads = std::move(merged);
  }
  added_arcs_ -= static_cast<std::int64_t>(
      std::erase_if(row.heads, [&](Vertex u) { return weights_[u] == 0; }));
  row.sorted = row.heads.size();
}

// The unsorted tail stays under the root of the length, so that a hub is cheap to change and read.
void ReplayGraph::append(Row& row, Vertex head) {
  const bool is_in_order =
      row.sorted == row.heads.size() && (row.heads.empty() || row.heads.back() < head);
  row.heads.push_back(head);
  ++added_arcs_;
  if (is_in_order) ++row.sorted;
  const std::size_t tail = row.heads.size() - row.sorted;
  if (tail * tail > row.heads.size()) tidy(row);
}

std::vector<Vertex> ReplayGraph::neighbors(Vertex v) {
  tidy(rows_[v]);
  return rows_[v].heads;
}

bool ReplayGraph::adjacent(Vertex u, Vertex v) const {
  if (rows_[u].heads.size() > rows_[v].heads.size()) std::swap(u, v);
  const std::span<const Vertex> heads = rows_[u].heads;
  return std::ranges::binary_search(heads.first(rows_[u].sorted), v) ||
         std::ranges::count(heads.subspan(rows_[u].sorted), v) > 0;
}

bool ReplayGraph::adjacent_to_all(Vertex v, std::span<const Vertex> others) const {
  return std::ranges::all_of(others, [&](Vertex u) { return adjacent(u, v); });
}

void ReplayGraph::set_weight(Vertex v, Units weight) {
  total_weight_ += weight - std::exchange(weights_[v], weight);
  reject_unless(total_weight_ <= kMostTotalWeight, "the total weight is too large");
  if (weight == 0) added_arcs_ -= std::ssize(std::exchange(rows_[v], {}).heads);
}

Vertex ReplayGraph::add_vertex(Units weight, std::vector<Vertex> neighbors) {
  const Vertex v = size();
  reject_unless(v < INT32_MAX, "there are too many vertices");
  weights_.push_back(0);
  added_arcs_ += std::ssize(neighbors);
  rows_.push_back({std::move(neighbors)});
  set_weight(v, weight);
  tidy(rows_[v]);
  for (const Vertex u : rows_[v].heads) append(rows_[u], v);
  return v;
}

void ReplayGraph::connect(Vertex u, Vertex v) {
  if (adjacent(u, v)) return;
  append(rows_[u], v);
  append(rows_[v], u);
}

}  // namespace thetaset
