#include "definite/cholesky_check.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <memory>
#include <numeric>

#include "arithmetic/directed.hpp"
#include "definite/minimum_degree.hpp"
#include "definite/multifrontal.hpp"
#include "graph/row_loops.hpp"
#include "support/abandon.hpp"
#include "support/assert.hpp"
#include "support/float_mode.hpp"

// Put t last, and let L be the computed factor of a matrix A, with k_i non-zeros in row i. Then
// LLᵀ = A + E, where E is zero outside the filled pattern and, in any order of summation,
//   |E_ij| ≤ γ(min(k_i, k_j) + 2) ‖L_i‖ ‖L_j‖,   ‖L_i‖² ≤ A_ii / (1 − γ(k_i + 2)).
// So E ⪯ diag(m_i A_ii) for m_i = 2u Σ_j (min(k_i, k_j) + 4), summed over row i of that pattern.
// If Z less these margins has a factor, then Z ⪰ LLᵀ ⪰ 0.
//
// Scaling by powers of two first brings the diagonal near 1. Each underflow then errs by less than
// 2⁻⁵⁰⁰, which the factor of 2 in m_i covers many times over.

namespace thetaset {
namespace {

// The scaled matrix, the margins and the like.
constexpr double kBytesPerVertex = 64;
constexpr double kBytesPerEdge = 8;
// Nominal seconds to find the order. Expanders take far longer than meshes; these allow for them.
constexpr double kOrderingSecondsPerVertex = 3e-6;
constexpr double kOrderingSecondsPerEdge = 2e-7;

std::optional<std::vector<Vertex>> elimination_order(const Graph& graph, const Budget& budget) {
  auto order = std::make_shared<std::vector<Vertex>>(graph.vertex_count());
  std::iota(order->begin(), order->end(), 0);
  if (graph.edge_count() == 0) return std::move(*order);
  const double seconds = kOrderingSecondsPerVertex * graph.vertex_count() +
                         kOrderingSecondsPerEdge * graph.edge_count();
  const bool ended = run_or_abandon(seconds, budget, [order, copy = graph] {
    *order = minimum_degree_order(Adjacency::offsets(copy), Adjacency::heads(copy));
  });
  return ended ? std::optional(std::move(*order)) : std::nullopt;
}

// The powers of two that bring each Q_ii into [1/2, 4), and the largest q_i² / Q_ii ≤ t near 1.
struct Scaling {
  std::vector<int> exponents;
  std::vector<double> factors;  // 2^−exponent
  int t_exponent = -2000;       // Under any that a non-zero q_i gives.
};

// The diagonal must be positive.
Scaling scaling_of(const Graph& graph, const Dual& dual, int threads) {
  Scaling scaling{std::vector<int>(dual.q.size()), std::vector<double>(dual.q.size())};
  std::vector<int> t_exponents(dual.q.size(), scaling.t_exponent);
  for_each_row(graph, threads, [&](Vertex v) {
    scaling.exponents[v] = std::ilogb(dual.diagonal[v]) / 2;
    scaling.factors[v] = std::ldexp(1.0, -scaling.exponents[v]);
    if (dual.q[v] != 0) t_exponents[v] = std::ilogb(dual.q[v]) - scaling.exponents[v];
  });
  scaling.t_exponent = std::ranges::max(t_exponents);
  return scaling;
}

}  // namespace

// The entry for t adds one to each row of the pattern.
CholeskyCheck::CholeskyCheck(const Graph& graph, std::span<const Vertex> order, const Fill& fill)
    : graph_(&graph),
      first_edges_(first_edges(graph)),
      tree_(graph, order, fill),
      margins_(order.size()),
      margin_of_t_(2 * kUnitRoundoff * (fill.entries + 5.0 * graph.vertex_count() + 8)),
      cost_{fill.seconds(), tree_.bytes() + kBytesPerVertex * graph.vertex_count() +
                                kBytesPerEdge * static_cast<double>(graph.edge_count())} {
  for (std::size_t k = 0; k < order.size(); ++k) {
    margins_[order[k]] =
        2 * kUnitRoundoff * (fill.in_row[k] + 4.0) * (fill.in_row[k] + 1.0 + fill.in_column[k]);
  }
}

std::optional<CholeskyCheck> CholeskyCheck::plan(const Graph& graph, CholeskyCost most,
                                                 const Budget& budget) {
  const auto order = elimination_order(graph, budget);
  if (!order) return std::nullopt;
  const auto fill = count_fill(graph, *order, most, budget);
  if (!fill) return std::nullopt;
  CholeskyCheck check(graph, *order, *fill);
  return check.cost().bytes <= most.bytes ? std::optional(std::move(check)) : std::nullopt;
}

std::optional<double> CholeskyCheck::least_proved_t(const Dual& dual, double caution,
                                                    const Budget& budget) const {
  const DefaultFloatMode float_mode;
  THETASET_ASSERT(caution >= 1 && std::ssize(dual.q) == graph_->vertex_count());
  if (dual.q.empty()) return 0;
  if (!std::ranges::all_of(dual.diagonal, [](double entry) { return entry > 0; })) {
    return std::nullopt;
  }
  const Scaling scaling = scaling_of(*graph_, dual, budget.threads());
  const std::vector<double>& factors = scaling.factors;
  BorderedMatrix matrix{dual.diagonal, dual.off_diagonal, dual.q};
  std::atomic<bool> has_negative_minor = false;
  for_each_row(*graph_, budget.threads(), [&](Vertex u) {
    matrix.diagonal[u] = multiply_down(dual.diagonal[u] * factors[u] * factors[u],
                                       add_down(1, -caution * margins_[u]));
    matrix.border[u] = std::ldexp(dual.q[u], -scaling.exponents[u] - scaling.t_exponent);
    auto edge = first_edges_[u];
    for (const Vertex v : graph_->neighbors(u).last(first_edges_[u + 1] - edge)) {
      double& entry = matrix.off_diagonal[edge++];
      entry = entry * factors[u] * factors[v];
      // The diagonal is under 4, so a larger entry makes a 2 × 2 minor negative.
      if (!(std::abs(entry) < 4)) has_negative_minor = true;
    }
  });
  if (has_negative_minor) return std::nullopt;

  const auto held = static_cast<std::uint64_t>(cost_.bytes - tree_.bytes());
  const auto length = squared_length_of_last_row(
      tree_, matrix, budget.with_memory(budget.memory() - std::min(held, budget.memory())));
  if (!length) return std::nullopt;
  const double scaled_t = multiply_up(*length, add_up(1, caution * margin_of_t_));
  const double t = next_up(std::ldexp(scaled_t, 2 * scaling.t_exponent));
  return std::isfinite(t) ? std::optional(t) : std::nullopt;
}

}  // namespace thetaset
