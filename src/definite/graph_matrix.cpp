#include "definite/graph_matrix.hpp"

#include <algorithm>

#include "graph/adjacency.hpp"
#include "support/threads.hpp"

namespace thetaset {

void GraphMatrix::multiply(std::span<const double> x, std::span<double> y, int threads) const {
  constexpr std::int64_t kArcsWorthAThread = 10'000;
  const auto offsets = Adjacency::offsets(*graph);
  const auto heads = Adjacency::heads(*graph);
  const auto parts =
      static_cast<int>(std::clamp<std::int64_t>(offsets.back() / kArcsWorthAThread, 1, threads));
  const auto first_row = [&](int part) {
    if (part == parts) return std::ssize(offsets) - 1;
    return std::ranges::lower_bound(offsets, offsets.back() * part / parts) - offsets.begin();
  };
  run_in_team(parts, [&](int part) {
    const auto end = first_row(part + 1);
    for (auto v = first_row(part); v < end; ++v) {
      // Two sums, so that each addition need not wait for the last.
      double even = diagonal[v] * x[v];
      double odd = 0;
      auto arc = offsets[v];
      for (; arc + 1 < offsets[v + 1]; arc += 2) {
        even += arcs[arc] * x[heads[arc]];
        odd += arcs[arc + 1] * x[heads[arc + 1]];
      }
      if (arc < offsets[v + 1]) even += arcs[arc] * x[heads[arc]];
      y[v] = even + odd;
    }
  });
}

double GraphMatrix::product_seconds(const Graph& graph) {
  return 2.5e-9 * static_cast<double>(graph.edge_count()) + 8e-9 * graph.vertex_count();
}

}  // namespace thetaset
