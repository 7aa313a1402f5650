#include "definite/fill.hpp"

#include "graph/subgraph.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// The nominal cost of a factorisation: dense products, passing entries between fronts, and setting
// up each column. Schedules count in it, so a change here changes the course of a run.
constexpr double kFlopsPerSecond = 2.5e10;
constexpr double kSecondsPerEntry = 1.2e-8;
constexpr double kSecondsPerColumn = 3e-7;
// A short row costs less than a look at the clock.
constexpr Vertex kRowsBetweenPolls = 256;

// Some column has at least flops / entries non-zeros, and its front holds a triangle of that order.
double least_bytes(const Fill& fill) {
  const double longest_column = fill.flops / fill.entries;
  return sizeof(double) * longest_column * longest_column / 2;
}

}  // namespace

double Fill::seconds() const {
  return flops / kFlopsPerSecond + entries * kSecondsPerEntry +
         kSecondsPerColumn * static_cast<double>(in_row.size());
}

// Row k of L is the union of the elimination tree's paths from k's earlier neighbours up to k.
std::optional<Fill> count_fill(const Graph& graph, std::span<const Vertex> order, CholeskyCost most,
                               const Budget& budget) {
  const Vertex n = graph.vertex_count();
  THETASET_ASSERT(std::ssize(order) == n);
  const std::vector<Vertex> position = positions_in(order);
  Fill fill{std::vector<Vertex>(n, 1), std::vector<Vertex>(n, 1), std::vector<Vertex>(n, n)};
  std::vector<Vertex> seen_in_row(n, n);
  for (Vertex row = 0; row < n; ++row) {
    Vertex entries = 1;
    std::int64_t flops = 1;
    for (const Vertex v : graph.neighbors(order[row])) {
      for (Vertex column = position[v]; column < row && seen_in_row[column] != row;
           column = fill.parent[column]) {
        seen_in_row[column] = row;
        if (fill.parent[column] == n) fill.parent[column] = row;
        ++entries;
        flops += 2 * std::int64_t{fill.in_column[column]++} + 1;
      }
    }
    fill.in_row[row] = entries;
    fill.entries += entries;
    fill.flops += static_cast<double>(flops);
    if (fill.seconds() > most.seconds || least_bytes(fill) > most.bytes) return std::nullopt;
    if ((row + 1) % kRowsBetweenPolls == 0 && budget.expired()) return std::nullopt;
  }
  return fill;
}

}  // namespace thetaset
