#include "definite/primal_bound.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "graph/adjacency.hpp"
#include "graph/weights.hpp"
#include "support/directed.hpp"

// Give each edge ij a new coordinate, in which v_i gets a and v_j gets b with ab = −v_i·v_j. The
// longer vectors are orthogonal on every edge, so with d_i the sum of the squares that v_i got,
//   θ ≥ Σ w_i (v_i·e₀)² / (‖v_i‖² + d_i).
// Any split a² = s|v_i·v_j|, b² = |v_i·v_j| / s is valid; we load the end that loses less.

namespace thetaset {
namespace {

constexpr double kLargestEntry = 1e50;  // Nothing below can overflow.
constexpr double kUnderflow = 1e-200;   // More than all that underflow can take from a sum.
constexpr int kBalancingRounds = 4;
// The graph keeps the numbers of its file, in which neighbours may lie far apart.
constexpr std::int64_t kPrefetchArcs = 16;

double dot_product(const double* a, const double* b, int length) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int k = 0; k < length; ++k) sum += a[k] * b[k];
  return sum;
}

// Upper bounds on ‖v_i‖² for each vertex and on |v_i·v_j| for each arc.
struct Products {
  std::vector<double> squared_norms;
  std::vector<double> overlaps;
};

Products bound_products(const Graph& graph, const Factor& factor, int threads) {
  const int rank = factor.rank;
  const Vertex n = graph.vertex_count();
  const auto offsets = Adjacency::offsets(graph);
  const auto heads = Adjacency::heads(graph);
  const auto row = [&](std::int64_t v) { return factor.entries.data() + v * rank; };
  // A computed a·b is off by at most γ_rank ‖a‖‖b‖, in any order of summation.
  const double error = 2 * (rank + 2.0) * kUnitRoundoff;
  Products products{std::vector<double>(n), std::vector<double>(heads.size())};
  auto& norms = products.squared_norms;
  for_each_row(graph, threads, [&](Vertex v) {
    norms[v] = dot_product(row(v), row(v), rank) * (1 + error) + kUnderflow;
  });
  for_each_row(graph, threads, [&](Vertex u) {
    for (auto arc = offsets[u]; arc < offsets[u + 1]; ++arc) {
      const Vertex ahead = heads[std::min(arc + kPrefetchArcs, offsets.back() - 1)];
      __builtin_prefetch(row(ahead));
      __builtin_prefetch(row(ahead + 1) - 1);
      __builtin_prefetch(&norms[ahead]);
      const Vertex v = heads[arc];
      products.overlaps[arc] =
          std::abs(dot_product(row(u), row(v), rank)) + error * (norms[u] + norms[v]) + kUnderflow;
    }
  });
  return products;
}

}  // namespace

double primal_lower_bound(const Graph& graph, const Factor& factor, int threads) {
  const Vertex n = graph.vertex_count();
  if (factor.rank < 1 || std::ssize(factor.entries) != std::int64_t{n} * factor.rank) return 0;
  const auto is_usable = [](double entry) { return std::abs(entry) <= kLargestEntry; };
  if (!std::all_of(factor.entries.begin(), factor.entries.end(), is_usable)) return 0;

  const Products products = bound_products(graph, factor, threads);
  const auto offsets = Adjacency::offsets(graph);
  const auto heads = Adjacency::heads(graph);
  const double scale = weight_scale(graph);
  // The split is s = price_j / price_i, where price_i² is what v_i loses for each unit of d_i.
  std::vector<double> prices(n, 1.0);
  std::vector<double> next_prices(n);
  std::vector<double> terms(n);
  double best = 0;
  for (int round = 0; round < kBalancingRounds; ++round) {
    for_each_row(graph, threads, [&](Vertex u) {
      double load = 0;
      for (auto arc = offsets[u]; arc < offsets[u + 1]; ++arc) {
        load += products.overlaps[arc] * prices[heads[arc]];
      }
      const double length = products.squared_norms[u] + load / prices[u];
      const double along = factor.entries[std::int64_t{u} * factor.rank];
      const double weight = std::max(graph.weight(u), 0.0);
      const double roundings = 1 - 2 * (graph.degree(u) + 8.0) * kUnitRoundoff;
      const double share = std::abs(along) < 1e-50 ? 0 : along * along / length * roundings;
      terms[u] = std::max(multiply_down(weight, share), 0.0);
      next_prices[u] = std::clamp(std::sqrt(weight / scale * share / length), 1e-6, 1e6);
    });
    best = std::max(best, std::accumulate(terms.begin(), terms.end(), 0.0, add_down));
    prices.swap(next_prices);
  }
  return best;
}

}  // namespace thetaset
