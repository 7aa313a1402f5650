#include "definite/primal_bound.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "arithmetic/directed.hpp"
#include "arithmetic/dot_product.hpp"
#include "graph/row_loops.hpp"
#include "graph/weights.hpp"
#include "support/float_mode.hpp"

namespace thetaset {
namespace {

constexpr double kLargestEntry = 1e50;  // Nothing below can overflow.
constexpr double kUnderflow = 1e-200;   // More than all that underflow can take from a sum.
// A vertex whose v_i·e₀ is smaller counts as 0, so that its square cannot underflow.
constexpr double kLeastFirstEntry = 1e-50;
// The rounds and the range of the prices are part of the certificates' format: a stored claim may
// need all that they give. The range keeps the ratio of two prices far from overflow.
constexpr int kBalancingRounds = 4;
constexpr double kLeastPrice = 1e-6;
constexpr double kLargestPrice = 1e6;
// Neighbours may lie far apart in memory.
constexpr std::int64_t kPrefetchArcs = 16;

// v_i·e₀, and upper bounds on ‖v_i‖² for each vertex and on |v_i·v_j| for each arc.
struct Products {
  std::vector<double> first_entries;
  std::vector<double> squared_norms;
  std::unique_ptr<double[]> overlaps;  // Not a vector, which one thread would fill with zeros.
};

Products bound_products(const Graph& graph, const Factor& factor, int threads) {
  const int rank = factor.rank;
  const Vertex n = graph.vertex_count();
  const auto offsets = Adjacency::offsets(graph);
  const auto heads = Adjacency::heads(graph);
  const auto row = [&](std::int64_t v) {
    return std::span(factor.entries).subspan(v * rank, rank);
  };
  // A computed a·b is off by at most γ_rank ‖a‖‖b‖, in any order of summation.
  const double error = 2 * (rank + 2.0) * kUnitRoundoff;
  Products products{std::vector<double>(n), std::vector<double>(n),
                    std::make_unique_for_overwrite<double[]>(heads.size())};
  auto& norms = products.squared_norms;
  for_each_row(graph, threads, [&](Vertex v) {
    products.first_entries[v] = row(v)[0];
    norms[v] = dot_product(row(v), row(v)) * (1 + error) + kUnderflow;
  });
  for_each_row(graph, threads, [&](Vertex u) {
    for (auto arc = offsets[u]; arc < offsets[u + 1]; ++arc) {
      const Vertex ahead = heads[std::min(arc + kPrefetchArcs, offsets.back() - 1)];
      __builtin_prefetch(&row(ahead).front());
      __builtin_prefetch(&row(ahead).back());
      __builtin_prefetch(&norms[ahead]);
      const Vertex v = heads[arc];
      products.overlaps[arc] =
          std::abs(dot_product(row(u), row(v))) + error * (norms[u] + norms[v]) + kUnderflow;
    }
  });
  return products;
}

bool has_usable_entries(const Graph& graph, const Factor& factor, int threads) {
  const auto count_unusable = [&](RowBlock block) {
    const auto row = [&](std::int64_t v) { return factor.entries.begin() + v * factor.rank; };
    return std::count_if(row(block.begin), row(block.end),
                         [](double entry) { return !(std::abs(entry) <= kLargestEntry); });
  };
  return sum_over_blocks(graph, threads, count_unusable) == 0;
}

}  // namespace

double primal_lower_bound(const Graph& graph, const Factor& factor, int threads) {
  const DefaultFloatMode float_mode;
  const Vertex n = graph.vertex_count();
  if (factor.rank < 1 || std::ssize(factor.entries) != std::int64_t{n} * factor.rank) return 0;
  if (!has_usable_entries(graph, factor, threads)) return 0;

  const Products products = bound_products(graph, factor, threads);
  const auto offsets = Adjacency::offsets(graph);
  const auto heads = Adjacency::heads(graph);
  const double scale = weight_scale(graph);
  // The split is s = price_j / price_i, where price_i² is what v_i loses for each unit of d_i.
  std::vector<double> prices(n, 1.0);
  std::vector<double> next_prices(n);
  // Also sets the vertex's next price.
  const auto term_of = [&](Vertex u) {
    double load = 0;
    for (auto arc = offsets[u]; arc < offsets[u + 1]; ++arc) {
      load += products.overlaps[arc] * prices[heads[arc]];
    }
    const double length = products.squared_norms[u] + load / prices[u];
    const double along = products.first_entries[u];
    const double weight = std::max(graph.weight(u), 0.0);
    const double roundings = 1 - 2 * (graph.degree(u) + 8.0) * kUnitRoundoff;
    const double share =
        std::abs(along) < kLeastFirstEntry ? 0 : along * along / length * roundings;
    next_prices[u] =
        std::clamp(std::sqrt(weight / scale * share / length), kLeastPrice, kLargestPrice);
    return std::max(multiply_down(weight, share), 0.0);
  };
  const auto sum_of = [&](RowBlock block) {
    double sum = 0;
    for (Vertex u = block.begin; u < block.end; ++u) sum = add_down(sum, term_of(u));
    return sum;
  };
  double best = 0;
  for (int round = 0; round < kBalancingRounds; ++round) {
    best = std::max(best, sum_over_blocks(graph, threads, sum_of, add_down));
    prices.swap(next_prices);
  }
  return best;
}

}  // namespace thetaset
