// Builds a graph row by row, on a team of threads.

#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "graph/adjacency.hpp"
#include "support/large_vector.hpp"
#include "support/threads.hpp"

namespace thetaset {

/// Enough rows to outweigh the cost of a piece, and few enough to balance many threads.
inline constexpr std::int64_t kRowsPerPiece = 4096;

/// The graph with one vertex for each weight, whose row v is what append_row(v, heads) appends. The
/// rows must be as Adjacency::adopt() needs them, and should have about `arcs` entries in all.
template <typename AppendRow>
Graph graph_of_rows(std::vector<double> weights, std::int64_t arcs, int threads,
                    AppendRow&& append_row) {
  const auto count = std::ssize(weights);
  const std::int64_t grain = threads == 1 ? std::max<std::int64_t>(count, 1) : kRowsPerPiece;
  auto offsets = large_vector<std::int64_t>(count + 1, threads);
  std::vector<std::vector<Vertex>> pieces(range_count(count, grain));
  for_each_range(count, grain, threads, [&](ItemRange rows) {
    std::vector<Vertex> heads;
    reserve_large(heads, arcs / pieces.size());
    for (auto v = static_cast<Vertex>(rows.begin); v < rows.end; ++v) {
      append_row(v, heads);
      offsets[v + 1] = std::ssize(heads);
    }
    pieces[rows.index] = std::move(heads);
  });
  if (pieces.size() == 1) {
    return Adjacency::adopt(std::move(offsets), std::move(pieces[0]), std::move(weights));
  }

  std::vector<std::int64_t> starts{0};
  for (const auto& piece : pieces) starts.push_back(starts.back() + std::ssize(piece));
  auto heads = large_vector<Vertex>(starts.back(), threads);
  for_each_range(count, grain, threads, [&](ItemRange rows) {
    std::ranges::copy(std::exchange(pieces[rows.index], {}), heads.begin() + starts[rows.index]);
    for (auto v = rows.begin; v < rows.end; ++v) offsets[v + 1] += starts[rows.index];
  });
  return Adjacency::adopt(std::move(offsets), std::move(heads), std::move(weights));
}

}  // namespace thetaset
