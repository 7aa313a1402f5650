// Loops over a graph's vertices on a team of threads, for the solvers' sweeps and the proofs'
// products. Each thread gets a run of blocks with an equal share of the work, the same in every
// loop, so its rows stay in its cache. The blocks do not depend on the number of threads, and so
// neither does a sum.

#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <numeric>
#include <span>
#include <vector>

#include "graph/adjacency.hpp"
#include "support/threads.hpp"

namespace thetaset {

struct RowBlock {
  // Enough rows to outweigh the cost of a visit, and few enough to balance the threads. Sums are
  // rounded block by block, so another size changes the last bits of results.
  static constexpr Vertex kRows = 128;

  Vertex begin = 0;
  Vertex end = 0;

  /// The block's part of an array with one value for each vertex.
  std::span<const double> of(std::span<const double> values) const {
    return values.subspan(begin, end - begin);
  }
};

inline std::int64_t block_count(const Graph& graph) {
  return (std::int64_t{graph.vertex_count()} + RowBlock::kRows - 1) / RowBlock::kRows;
}

/// Calls visit(block) for each block.
template <typename Visit>
void for_each_block(const Graph& graph, int threads, Visit&& visit) {
  // With less than this, waking a thread and waiting for it cost more than it saves.
  constexpr std::int64_t kWorkWorthAThread = 10'000;
  constexpr std::int64_t kWorkPerRow = 2;  // An arc is 1.
  const auto offsets = Adjacency::offsets(graph);
  const std::int64_t n = graph.vertex_count();
  const std::int64_t work = 2 * graph.edge_count() + kWorkPerRow * n;
  const auto parts =
      static_cast<int>(std::clamp<std::int64_t>(work / kWorkWorthAThread, 1, threads));
  const auto first_block = [&](int part) -> std::int64_t {
    if (part == 0 || part == parts) return part == 0 ? 0 : block_count(graph);
    const auto row = std::ranges::partition_point(offsets, [&](const std::int64_t& arcs) {
      return arcs + kWorkPerRow * (&arcs - offsets.data()) < work * part / parts;
    });
    return (row - offsets.begin() + RowBlock::kRows / 2) / RowBlock::kRows;
  };
  run_in_team(parts, [&](int part) {
    const std::int64_t end = std::min(first_block(part + 1) * RowBlock::kRows, n);
    for (auto row = first_block(part) * RowBlock::kRows; row < end; row += RowBlock::kRows) {
      visit(RowBlock{static_cast<Vertex>(row),
                     static_cast<Vertex>(std::min(row + RowBlock::kRows, end))});
    }
  });
}

/// Calls visit(v) for each vertex.
template <typename Visit>
void for_each_row(const Graph& graph, int threads, Visit&& visit) {
  for_each_block(graph, threads, [&](RowBlock block) {
    for (Vertex v = block.begin; v < block.end; ++v) visit(v);
  });
}

/// Σ term(block), added up in the order of the blocks.
template <typename Term, typename Add = std::plus<>>
auto sum_over_blocks(const Graph& graph, int threads, Term&& term, Add add = {}) {
  using Value = std::invoke_result_t<Term, RowBlock>;
  std::vector<Value> terms(block_count(graph));
  for_each_block(graph, threads,
                 [&](RowBlock block) { terms[block.begin / RowBlock::kRows] = term(block); });
  return std::accumulate(terms.begin(), terms.end(), Value{}, add);
}

}  // namespace thetaset
