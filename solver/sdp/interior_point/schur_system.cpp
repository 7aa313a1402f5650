#include "solver/sdp/interior_point/schur_system.hpp"

#include <algorithm>
#include <numeric>

#include "arithmetic/directed.hpp"
#include "arithmetic/dot_product.hpp"
#include "solver/sdp/dense/lapack.hpp"

namespace thetaset {
namespace {

// Near a degenerate optimum the system is singular to working precision. Its diagonal is then
// raised by the least of these shares that lets it be factorised.
constexpr double kLeastSchurDamping = 16 * kUnitRoundoff;
constexpr double kLargestSchurDamping = 1e-9;
constexpr double kSchurDampingGrowth = 10;

double edge_rows(const Graph& graph) { return static_cast<double>(graph.edge_count()) + 1; }

double non_edge_rows(const Graph& graph) {
  const double n = graph.vertex_count();
  return n * (n + 1) / 2 - static_cast<double>(graph.edge_count());
}

}  // namespace

Formulation cheaper_formulation(const Graph& graph) {
  return edge_rows(graph) <= non_edge_rows(graph) ? Formulation::edges : Formulation::non_edges;
}

double schur_order(const Graph& graph) { return std::min(edge_rows(graph), non_edge_rows(graph)); }

SchurSystem::SchurSystem(const Graph& graph, Formulation formulation) : formulation_(formulation) {
  const Vertex n = graph.vertex_count();
  if (formulation == Formulation::edges) {
    pairs_ = graph.edges();
  } else {
    for (Vertex v = 0; v < n; ++v) pairs_.push_back({v, v});
    for (Vertex u = 0; u < n; ++u) {
      for (Vertex v = u + 1; v < n; ++v) {
        if (!graph.adjacent(u, v)) pairs_.push_back({u, v});
      }
    }
  }
  factor_ = SquareMatrix(static_cast<int>(pairs_.size()) + (formulation == Formulation::edges));
}

// Entry (k, l) is ⟨A_k, X A_l Z⁻¹⟩.
bool SchurSystem::assemble(const SquareMatrix& x, const SquareMatrix& z_inverse,
                           const Budget& budget) {
  constexpr int kColumnsPerPoll = 128;
  const int count = static_cast<int>(pairs_.size());
  const std::size_t n = x.order();
  for (int l = 0; l < count; ++l) {
    if ((l + 1) % kColumnsPerPoll == 0 && budget.expired()) return false;
    const double* x_u = x.column(pairs_[l].u);
    const double* x_v = x.column(pairs_[l].v);
    const double* g_u = z_inverse.column(pairs_[l].u);
    const double* g_v = z_inverse.column(pairs_[l].v);
    double* column = factor_.column(l);
    for (int k = l; k < count; ++k) {
      const auto [i, j] = pairs_[k];
      column[k] = (x_u[i] * g_v[j] + x_v[i] * g_u[j]) + (x_u[j] * g_v[i] + x_v[j] * g_u[i]);
    }
    if (formulation_ == Formulation::edges) {
      column[count] = dot_product({x_u, n}, {g_v, n}) + dot_product({x_v, n}, {g_u, n});
    }
  }
  if (formulation_ == Formulation::edges) {
    factor_(count, count) = dot_product(x.entries(), z_inverse.entries());
  }
  for (int k = 0; k < factor_.order(); ++k) factor_(k, k) *= 1 + damping_;
  return true;
}

bool SchurSystem::factorise(const SquareMatrix& x, const SquareMatrix& z_inverse,
                            const Budget& budget) {
  while (!assemble(x, z_inverse, budget) || !lapack::cholesky(factor_, budget)) {
    if (budget.expired() || damping_ >= kLargestSchurDamping) return false;
    damping_ = std::max(kLeastSchurDamping, kSchurDampingGrowth * damping_);
  }
  if (formulation_ == Formulation::non_edges) {
    trace_response_.assign(pairs_.size(), 0);
    std::fill_n(trace_response_.begin(), x.order(), 1);
    lapack::solve(factor_, trace_response_);
  }
  return true;
}

void SchurSystem::solve(const SquareMatrix& r, SquareMatrix& z_step) const {
  const int n = r.order();
  std::vector<double> solution(factor_.order());
  for (std::size_t k = 0; k < pairs_.size(); ++k) {
    solution[k] = r(pairs_[k].u, pairs_[k].v) + r(pairs_[k].v, pairs_[k].u);
  }
  if (formulation_ == Formulation::edges) {
    for (int i = 0; i < n; ++i) solution.back() += r(i, i);
  }
  lapack::solve(factor_, solution);

  std::ranges::fill(z_step.entries(), 0);
  if (formulation_ == Formulation::edges) {
    for (int i = 0; i < n; ++i) z_step(i, i) = solution.back();
  } else {
    const double excess =
        std::accumulate(solution.begin(), solution.begin() + n, 0.0) /
        std::accumulate(trace_response_.begin(), trace_response_.begin() + n, 0.0);
    for (std::size_t k = 0; k < pairs_.size(); ++k) solution[k] -= excess * trace_response_[k];
  }
  for (std::size_t k = 0; k < pairs_.size(); ++k) {
    z_step(pairs_[k].u, pairs_[k].v) += solution[k];
    z_step(pairs_[k].v, pairs_[k].u) += solution[k];
  }
}

}  // namespace thetaset
