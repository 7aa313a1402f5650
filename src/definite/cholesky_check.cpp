#include "definite/cholesky_check.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <numeric>

#include "definite/sparse_cholesky.hpp"
#include "graph/adjacency.hpp"
#include "support/abandon.hpp"
#include "support/directed.hpp"
#include "support/threads.hpp"

// Put t last, and let L be the computed factor of a matrix A, with k_i non-zeros in row i. Then
// LLᵀ = A + E, where E is zero outside the filled pattern and, in any order of summation,
//   |E_ij| ≤ γ(min(k_i, k_j) + 2) ‖L_i‖ ‖L_j‖,   ‖L_i‖² ≤ A_ii / (1 − γ(k_i + 2)).
// So E ⪯ diag(m_i A_ii) for m_i = 2u Σ_j (min(k_i, k_j) + 4), summed over row i of that pattern.
// If Z less these margins has a factor, then Z ⪰ LLᵀ ⪰ 0.
//
// Scaling by powers of two first brings the diagonal near 1. Each underflow then errs by less than
// 2⁻¹⁰⁷⁰, which the factor of 2 in m_i covers many times over.

namespace thetaset {
namespace {

// Where each edge lies in the permuted lower triangle.
struct Layout {
  LowerPattern pattern;
  std::vector<std::int64_t> edge_at;  // For each entry; unused on the diagonal.
};

Layout lay_out(const Graph& graph, std::span<const Vertex> order) {
  const Vertex n = graph.vertex_count();
  const auto offsets = Adjacency::offsets(graph);
  std::vector<Vertex> position(n);
  for (Vertex k = 0; k < n; ++k) position[order[k]] = k;
  std::vector<std::int64_t> edge_of_arc(2 * graph.edge_count());
  for_each_arc_pair(graph, [&](std::int64_t edge, std::int64_t forward, std::int64_t backward) {
    edge_of_arc[forward] = edge_of_arc[backward] = edge;
  });

  Layout layout;
  auto& starts = layout.pattern.column_starts;
  starts.assign(n + 1, 1);
  starts[0] = 0;
  for_each_edge(graph, [&](Vertex u, Vertex v, std::int64_t) {
    ++starts[std::min(position[u], position[v]) + 1];
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  layout.pattern.rows.resize(starts.back());
  layout.edge_at.resize(starts.back());
  std::vector<std::int64_t> next(starts);
  for (Vertex row = 0; row < n; ++row) {
    layout.pattern.rows[next[row]++] = row;
    for (auto arc = offsets[order[row]]; arc < offsets[order[row] + 1]; ++arc) {
      const Vertex column = position[Adjacency::heads(graph)[arc]];
      if (column > row) continue;
      layout.edge_at[next[column]] = edge_of_arc[arc];
      layout.pattern.rows[next[column]++] = row;
    }
  }
  return layout;
}

// The non-zeros of L in each row and column, the diagonal included.
struct Fill {
  std::vector<Vertex> in_row;
  std::vector<Vertex> in_column;
  double entries = 0;
  double flops = 0;

  CholeskyCost cost() const {
    // Measured with CHOLMOD on OpenBLAS. Supernodes store some zeros, and need a work block.
    return {flops / 2.5e10 + entries * 2.5e-8 + 3e-7 * in_row.size(),
            14 * entries + 200.0 * in_row.size()};
  }
};

// Row k of L is the union of the elimination tree's paths from k's earlier neighbours up to k.
std::optional<Fill> count_fill(const Graph& graph, std::span<const Vertex> order, CholeskyCost most,
                               const Budget& budget) {
  constexpr Vertex kNone = -1;
  const Vertex n = graph.vertex_count();
  std::vector<Vertex> position(n);
  for (Vertex k = 0; k < n; ++k) position[order[k]] = k;
  Fill fill{std::vector<Vertex>(n, 1), std::vector<Vertex>(n, 1)};
  std::vector<Vertex> parent(n, kNone);
  std::vector<Vertex> seen_in_row(n, kNone);
  for (Vertex row = 0; row < n; ++row) {
    std::int64_t flops = 1;
    for (const Vertex v : graph.neighbors(order[row])) {
      for (Vertex column = position[v]; column < row && seen_in_row[column] != row;
           column = parent[column]) {
        seen_in_row[column] = row;
        if (parent[column] == kNone) parent[column] = row;
        ++fill.in_row[row];
        flops += 2 * fill.in_column[column]++ + 1;
      }
    }
    fill.entries += fill.in_row[row];
    fill.flops += static_cast<double>(flops);
    if (fill.cost().seconds > most.seconds || fill.cost().bytes > most.bytes) return std::nullopt;
    if (row % 256 == 255 && budget.expired()) return std::nullopt;
  }
  return fill;
}

// The e for which value / 4^e lies in [1/2, 4).
int half_exponent(double value) { return std::ilogb(value) / 2; }

}  // namespace

struct CholeskyCheck::Plan {
  std::vector<Vertex> order;
  Layout layout;
  Fill fill;
  std::mutex in_use;  // An abandoned factorisation may still be running.
  std::optional<SparseCholesky> factor;

  // The entry for t adds one to each row of the pattern.
  double margin(Vertex k) const {
    return 2 * kUnitRoundoff * (fill.in_row[k] + 4.0) * (fill.in_row[k] + 1.0 + fill.in_column[k]);
  }
  double margin_of_t() const { return 2 * kUnitRoundoff * (fill.entries + 5.0 * order.size() + 8); }

  std::optional<double> least_proved_t(const Dual& dual, double caution);
};

std::optional<double> CholeskyCheck::Plan::least_proved_t(const Dual& dual, double caution) {
  const auto& [starts, rows] = layout.pattern;
  const auto n = static_cast<Vertex>(order.size());
  std::vector<int> exponents(n);
  int t_exponent = -2000;  // t ≥ q_i² / Q_ii; this brings the largest of those near 1.
  for (Vertex k = 0; k < n; ++k) {
    if (!(dual.diagonal[order[k]] > 0)) return std::nullopt;
    exponents[k] = half_exponent(dual.diagonal[order[k]]);
    const double q = dual.q[order[k]];
    if (q != 0) t_exponent = std::max(t_exponent, std::ilogb(q) - exponents[k]);
  }

  std::vector<double> values(rows.size());
  std::vector<double> border(n);
  for (Vertex k = 0; k < n; ++k) {
    const double diagonal = std::ldexp(dual.diagonal[order[k]], -2 * exponents[k]);
    values[starts[k]] = multiply_down(diagonal, add_down(1, -caution * margin(k)));
    border[k] = std::ldexp(dual.q[order[k]], -exponents[k] - t_exponent);
    for (auto entry = starts[k] + 1; entry < starts[k + 1]; ++entry) {
      values[entry] = std::ldexp(dual.off_diagonal[layout.edge_at[entry]],
                                 -exponents[k] - exponents[rows[entry]]);
      if (!(std::abs(values[entry]) < 4)) return std::nullopt;  // A 2×2 minor is negative.
    }
  }

  if (!factor) factor.emplace(layout.pattern);
  const auto last_row = factor->whiten(values, border);
  if (!last_row) return std::nullopt;
  const double length =
      std::inner_product(last_row->begin(), last_row->end(), last_row->begin(), 0.0);
  const double scaled_t = multiply_up(length, add_up(1, caution * margin_of_t()));
  const double t = next_up(std::ldexp(scaled_t, 2 * t_exponent));
  return std::isfinite(t) ? std::optional(t) : std::nullopt;
}

std::optional<CholeskyCheck> CholeskyCheck::plan(const Graph& graph, CholeskyCost most,
                                                 const Budget& budget) {
  auto plan = std::make_shared<Plan>();
  plan->order.resize(graph.vertex_count());
  std::iota(plan->order.begin(), plan->order.end(), 0);
  if (graph.edge_count() > 0) {
    plan->layout = lay_out(graph, plan->order);
    // Expanders take far longer to order than meshes; this allows for them.
    const double seconds = 3e-6 * graph.vertex_count() + 2e-7 * graph.edge_count();
    const auto find_order = [plan] { plan->order = minimum_degree_order(plan->layout.pattern); };
    if (!run_or_abandon(seconds, budget, find_order)) return std::nullopt;
  }
  auto fill = count_fill(graph, plan->order, most, budget);
  if (!fill) return std::nullopt;
  plan->fill = std::move(*fill);
  plan->layout = lay_out(graph, plan->order);
  return CholeskyCheck(std::move(plan));
}

CholeskyCost CholeskyCheck::cost() const { return plan_->fill.cost(); }

std::optional<double> CholeskyCheck::least_proved_t(const Dual& dual, double caution,
                                                    const Budget& budget) {
  if (plan_->order.empty()) return 0;
  // Threads pay only in large dense blocks, and cost time in each of a mesh's many small ones.
  constexpr double kFlopsPerRowWorthThreads = 2e5;
  const double rows = static_cast<double>(plan_->order.size());
  const int threads = plan_->fill.flops > kFlopsPerRowWorthThreads * rows ? budget.threads() : 1;
  auto t = std::make_shared<std::optional<double>>();
  const auto factorise = [plan = plan_, t, dual, caution, threads] {
    const std::scoped_lock lock(plan->in_use);
    with_library_threads(threads, [&] { *t = plan->least_proved_t(dual, caution); });
  };
  return run_or_abandon(cost().seconds, budget, factorise) ? *t : std::nullopt;
}

}  // namespace thetaset
