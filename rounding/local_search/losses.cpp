#include "rounding/local_search/losses.hpp"

#include <algorithm>
#include <cmath>

#include "graph/row_loops.hpp"
#include "support/large_vector.hpp"

namespace thetaset {
namespace {

// As fine as they can be while no closed neighbourhood weighs kMemberLoss.
std::vector<Loss> rounded_weights(const Graph& graph, int threads) {
  if (graph.vertex_count() == 0) return {};
  const auto [lightest, heaviest] = std::ranges::minmax(graph.weights());
  const auto heaviest_around = [&, lightest = lightest, heaviest = heaviest](RowBlock block) {
    double most = 0;
    for (Vertex v = block.begin; v < block.end; ++v) {
      double sum = graph.weight(v) * (lightest == heaviest ? graph.degree(v) + 1 : 1);
      if (lightest < heaviest) {
        for (const Vertex u : graph.neighbors(v)) sum += graph.weight(u);
      }
      most = std::max(most, sum);
    }
    return most;
  };
  const double most = sum_over_blocks(graph, threads, heaviest_around,
                                      [](double a, double b) { return std::max(a, b); });
  // In two factors, since one could overflow.
  const int exponent = std::ilogb(Losses::kMemberLoss / 4.0) - std::ilogb(most);
  const double first = std::ldexp(1.0, exponent / 2);
  const double second = std::ldexp(1.0, exponent - exponent / 2);
  auto rounded = large_vector<Loss>(graph.vertex_count());
  std::ranges::transform(graph.weights(), rounded.begin(), [&](double weight) {
    return std::max(1, static_cast<Loss>(weight * first * second));
  });
  return rounded;
}

}  // namespace

Losses::Losses(const Graph& graph, int threads) : weights_(rounded_weights(graph, threads)) {
  const std::size_t padded = (weights_.size() + kBlock - 1) / kBlock * kBlock;
  reserve_large(losses_, padded);
  losses_.resize(padded, kMemberMark);
  std::ranges::transform(weights_, losses_.begin(), std::negate{});
}

std::vector<Vertex> Losses::members() const {
  std::vector<Vertex> set(weights_.size());
  std::size_t count = 0;
  for (Vertex v = 0; v < vertex_count(); ++v) {
    set[count] = v;
    count += contains(v) ? 1 : 0;
  }
  set.resize(count);
  return set;
}

}  // namespace thetaset
