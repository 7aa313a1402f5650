#include "solver/search/local_graph.hpp"

#include <numeric>

#include "graph/subgraph.hpp"
#include "solver/search/bits.hpp"

namespace thetaset {
namespace {

using BitBlock = std::array<std::uint64_t, 64>;

// Exchanges the two off-diagonal quarters of each square of side 2 kSide, and then within those.
template <int kSide = 32>
THETASET_INLINED void transpose(BitBlock& block) {
  constexpr std::uint64_t kLowColumns = ~std::uint64_t{0} / ((std::uint64_t{1} << kSide) + 1);
  for (int square = 0; square < 64; square += 2 * kSide) {
    for (int i = square; i < square + kSide; ++i) {
      const std::uint64_t difference = ((block[i] >> kSide) ^ block[i + kSide]) & kLowColumns;
      block[i] ^= difference << kSide;
      block[i + kSide] ^= difference;
    }
  }
  if constexpr (kSide > 1) transpose<kSide / 2>(block);
}

}  // namespace

// The matrix is symmetric, so choosing rows, transposing and choosing rows again permutes it.
THETASET_FOR_EACH_PROCESSOR void copy_rows(const LocalGraph& parent, std::span<const Vertex> order,
                                           LocalGraph& graph) {
  std::vector<BitBlock> blocks((parent.count + 63) / 64);
  for (int word = 0; 64 * word < graph.count; ++word) {
    for (std::size_t column = 0; column < blocks.size(); ++column) {
      BitBlock& block = blocks[column];
      const int height = std::min(64, graph.count - 64 * word);
      for (int i = 0; i < height; ++i) block[i] = parent.row(order[64 * word + i])[column];
      std::fill(block.begin() + height, block.end(), 0);
      transpose(block);
    }
    for (Vertex v = 0; v < graph.count; ++v) {
      graph.rows[v * graph.words + word] = blocks[order[v] >> 6][order[v] & 63];
    }
  }
}

// A stable counting sort, by the number of neighbours in `among`.
THETASET_FOR_EACH_PROCESSOR void sort_by_degree(const LocalGraph& graph, const std::uint64_t* among,
                                                std::span<Vertex> vertices) {
  struct Entry {
    Vertex vertex;
    int degree;
  };
  const int words = (graph.count + 63) / 64;
  std::vector<Entry> entries(vertices.size());
  std::vector<int> starts(vertices.size() + 1);
  for (std::size_t k = 0; k < vertices.size(); ++k) {
    const std::uint64_t* const row = graph.row(vertices[k]);
    int degree = 0;
    for (int i = 0; i < words; ++i) degree += std::popcount(row[i] & among[i]);
    entries[k] = {vertices[k], degree};
    ++starts[degree + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (const Entry& entry : entries) vertices[starts[entry.degree]++] = entry.vertex;
}

LocalGraph::LocalGraph(const SearchGraph& graph)
    : count(graph.count),
      words(width_for(count)),
      rows(static_cast<std::size_t>(count) * words),
      positions(count) {
  std::iota(positions.begin(), positions.end(), 0);
  for (Vertex v = 0; v < count; ++v) std::copy_n(graph.row(v), graph.words, &rows[v * words]);
  if (!graph.has_unit_weights) weights = graph.weights;
}

LocalGraph::LocalGraph(const LocalGraph& parent, std::span<const Vertex> order)
    : count(static_cast<Vertex>(order.size())),
      words(width_for(count)),
      rows(static_cast<std::size_t>(count) * words),
      positions(gather(parent.positions, order)) {
  copy_rows(parent, order, *this);
  if (!parent.weights.empty()) weights = gather(parent.weights, order);
}

std::vector<LocalGraph::Word> LocalGraph::all_vertices() const {
  std::vector<Word> all(words);
  std::fill_n(all.begin(), count / 64, ~Word{0});
  if (count % 64 != 0) all[count / 64] = SearchGraph::bit(count) - 1;
  return all;
}

std::vector<Vertex> local_order(const LocalGraph& graph,
                                std::span<const LocalGraph::Word> candidates) {
  std::vector<Vertex> order;
  order.reserve(graph.count);
  for (int i = 0; i < graph.words; ++i) {
    for (auto bits = candidates[i]; bits != 0; bits &= bits - 1) {
      order.push_back(SearchGraph::lowest(i, bits));
    }
  }
  sort_by_degree(graph, candidates.data(), order);
  return order;
}

}  // namespace thetaset
