#include "solver/sdp/proof/dual_prover.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "arithmetic/directed.hpp"
#include "arithmetic/random.hpp"
#include "definite/graph_matrix.hpp"
#include "definite/lanczos_check.hpp"
#include "graph/adjacency.hpp"
#include "solver/sdp/proof/quadratic_form.hpp"

namespace thetaset {
namespace {

// Cholesky is the stronger proof, so it is taken up to this cost even where Lanczos is cheaper.
constexpr double kAffordableCholeskySeconds = 2;
// The products of a Lanczos proof at the default tolerance.
constexpr double kTypicalLanczosProducts = 8000;
// The solver needs the rest of the memory.
constexpr double kFactorShareOfMemory = 0.5;
// A separator of this size would make a dense front of 5 GB.
constexpr std::size_t kHugeLevel = 25'000;
// Above this degree, a vertex is a hub.
constexpr Vertex kHubDegree = 1000;
// Lanczos checks this share of the margin μ; the rest allows for the error in the estimate of t.
constexpr double kCheckedShare = 0.9;
// The diagonal and t both grow by 1 / (1 − μ), so a larger margin would spoil the bound.
constexpr double kLargestMargin = 0.1;

// Whether a breadth-first level is so wide that the graph is surely an expander, which is slow to
// order and fills in. Hubs are left out: they widen the levels, but eliminating them last is free.
bool has_huge_separators(const Graph& graph) {
  if (graph.edge_count() < 2 * static_cast<std::int64_t>(graph.vertex_count())) return false;
  std::vector<bool> seen(graph.vertex_count());
  std::vector<Vertex> level{0};
  seen[0] = true;
  while (!level.empty() && level.size() < kHugeLevel) {
    std::vector<Vertex> next;
    for (const Vertex u : level) {
      if (graph.degree(u) > kHubDegree) continue;
      for (const Vertex v : graph.neighbors(u)) {
        if (!seen[v]) next.push_back(v);
        seen[v] = true;
      }
    }
    level = std::move(next);
  }
  return !level.empty();
}

// Q_ii grows to (Q_ii + shift)·growth; q_i is rounded down, so that −2q_i − Q_ii ≥ w_i exactly.
std::optional<Dual> complete_dual(const Graph& graph, const DualEstimate& estimate, double shift,
                                  double growth) {
  Dual dual{0, {}, estimate.diagonal, estimate.off_diagonal};
  dual.q.resize(graph.vertex_count());
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    dual.diagonal[v] = (dual.diagonal[v] + shift) * growth;
    const double covered = add_up(dual.diagonal[v], graph.weight(v));
    dual.q[v] = -covered / 2;
    if (-2 * dual.q[v] < covered) dual.q[v] = next_down(dual.q[v]);  // Halving underflowed.
    if (!(dual.diagonal[v] > 0) || !std::isfinite(covered)) return std::nullopt;
  }
  const auto is_finite = [](double entry) { return std::isfinite(entry); };
  if (!std::ranges::all_of(dual.off_diagonal, is_finite)) return std::nullopt;
  return dual;
}

// qᵀ(Q − μ diag Q)⁻¹q
InverseForm estimate_reduced_form(const Graph& graph, const Dual& dual, double margin,
                                  double ceiling, const Budget& budget) {
  GraphMatrix reduced{&graph, dual.diagonal, spread_to_arcs<double>(graph, dual.off_diagonal)};
  for (double& entry : reduced.diagonal) entry *= 1 - margin;
  return estimate_inverse_form(reduced, dual.q, margin / 50, ceiling, budget);
}

}  // namespace

DualProver::DualProver(const Graph& graph, std::uint64_t seed, double failure_probability)
    : graph_(graph), seed_(seed), failure_probability_(failure_probability) {}

void DualProver::plan(const Budget& budget) {
  if (planned_) return;
  const double lanczos_seconds = kTypicalLanczosProducts * GraphMatrix::product_seconds(graph_);
  const double most_seconds = std::max(kAffordableCholeskySeconds, lanczos_seconds / 4);
  if (graph_.vertex_count() == 0 || !has_huge_separators(graph_)) {
    cholesky_ = CholeskyCheck::plan(graph_, {most_seconds, kInfinity}, budget);
    if (!cholesky_ && budget.expired()) return;
  }
  if (cholesky_ && cholesky_->cost().bytes > kFactorShareOfMemory * budget.memory()) {
    cholesky_.reset();
    short_of_memory_ = true;
  }
  planned_ = true;
}

std::optional<double> DualProver::cholesky_seconds(const Budget& budget) {
  plan(budget);
  return cholesky_ ? std::optional(cholesky_->cost().seconds) : std::nullopt;
}

std::optional<DualProof> DualProver::prove(const DualEstimate& estimate, double shift,
                                           double useful_below, const Budget& budget) {
  plan(budget);
  if (!planned_) return std::nullopt;
  if (!cholesky_) return prove_by_lanczos(estimate, shift, useful_below, budget);
  auto dual = complete_dual(graph_, estimate, shift, 1);
  if (!dual) return std::nullopt;
  work_ += cholesky_->cost().seconds;
  const auto t = cholesky_->least_proved_t(
      *dual, CholeskyCheck::kProverCaution,
      budget.with_memory(static_cast<std::uint64_t>(kFactorShareOfMemory * budget.memory())));
  if (!t) return std::nullopt;
  dual->t = *t;
  return DualProof{std::move(*dual), {Proof::cholesky, 0}};
}

// Z − μ diag(Z) ⪰ 0 holds for t = qᵀ(Q − μ diag Q)⁻¹q / (1 − μ), which conjugate gradients
// estimate. The check asks for a little less than μ, to allow for that estimate's error.
std::optional<DualProof> DualProver::prove_by_lanczos(const DualEstimate& estimate, double shift,
                                                      double useful_below, const Budget& budget) {
  const double mean_diagonal =
      std::reduce(estimate.diagonal.begin(), estimate.diagonal.end()) / graph_.vertex_count();
  const double margin = std::min(shift / (std::abs(mean_diagonal) + shift), kLargestMargin);
  if (!(kCheckedShare * margin >= kLeastLanczosMargin)) return std::nullopt;
  auto dual = complete_dual(graph_, estimate, shift, 1 / (1 - margin));
  if (!dual) return std::nullopt;

  const InverseForm form = estimate_reduced_form(graph_, *dual, margin, useful_below, budget);
  const double product_seconds = GraphMatrix::product_seconds(graph_);
  work_ += static_cast<double>(form.products) * product_seconds;
  dual->t = form.value / (1 - margin);
  if (!(dual->t < useful_below)) return std::nullopt;

  // The k-th check takes the share 1/(k(k + 1)) of the failure probability; these add up to 1.
  const auto check = static_cast<double>(++lanczos_checks_);
  const double probability = failure_probability_ / (check * (check + 1));
  const DefinitenessMethod method{Proof::lanczos, kCheckedShare * margin};
  work_ += product_seconds * lanczos_steps(graph_.vertex_count(), margin / 4, probability);
  const auto seed = derive_seed(seed_ ^ 0x4c616e637a6f73, lanczos_checks_);  // Not the solver's.
  if (!passes_lanczos_check(graph_, *dual, method.margin, seed, probability, budget)) {
    return std::nullopt;
  }
  return DualProof{std::move(*dual), method};
}

}  // namespace thetaset
