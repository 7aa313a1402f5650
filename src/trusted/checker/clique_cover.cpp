#include "checker/clique_cover.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "support/threads.hpp"

namespace thetaset {
namespace {

// Twice what all the weights of a graph can add up to, and far from overflow.
constexpr Units kLargestCover = Units{1} << 125;
constexpr std::int64_t kCliquesPerPiece = 1024;

bool is_clique_of(const Graph& graph, std::span<const Vertex> vertices) {
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    if (vertices[i] < 0 || vertices[i] >= graph.vertex_count()) return false;
    for (const Vertex earlier : vertices.first(i)) {
      if (!graph.adjacent(earlier, vertices[i])) return false;
    }
  }
  return true;
}

}  // namespace

Units CliqueCover::total() const {
  return std::accumulate(amounts.begin(), amounts.end(), Units{0});
}

std::optional<Units> check_cover(const Graph& graph, std::span<const Units> weights,
                                 const CliqueCover& cover, int threads) {
  if (cover.amounts.size() != cover.cliques.size()) return std::nullopt;
  std::atomic<bool> are_cliques = true;
  for_each_range(std::ssize(cover.amounts), kCliquesPerPiece, threads, [&](ItemRange range) {
    for (auto i = range.begin; i < range.end; ++i) {
      if (!is_clique_of(graph, cover.cliques[i])) are_cliques = false;
    }
  });
  if (!are_cliques) return std::nullopt;
  std::vector<Units> uncovered(weights.begin(), weights.end());
  Units total = 0;
  for (std::size_t i = 0; i < cover.amounts.size(); ++i) {
    const Units amount = cover.amounts[i];
    if (amount < 0 || amount > kLargestCover - total) return std::nullopt;
    total += amount;
    for (const Vertex v : cover.cliques[i]) uncovered[v] -= amount;
  }
  if (std::ranges::any_of(uncovered, [](Units rest) { return rest > 0; })) return std::nullopt;
  return total;
}

}  // namespace thetaset
