#include "definite/dual_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "definite/cholesky_check.hpp"
#include "definite/lanczos_check.hpp"
#include "graph/renumbering.hpp"
#include "support/directed.hpp"
#include "thetaset/errors.hpp"

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    __FINITE_MATH_ONLY__ || FLT_EVAL_METHOD != 0
#error "The proofs need IEEE doubles. Build thetaset without -ffast-math, -Ofast or -mfpmath=387."
#endif

namespace thetaset {
namespace {

bool all_finite(const std::vector<double>& values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

// Empty if the dual meets all its constraints but Z ⪰ 0.
std::string find_linear_fault(const Graph& graph, const Dual& dual) {
  if (std::ssize(dual.q) != graph.vertex_count() || dual.diagonal.size() != dual.q.size() ||
      std::ssize(dual.off_diagonal) != graph.edge_count()) {
    return "the dual does not have the size of its graph";
  }
  if (!std::isfinite(dual.t) || !all_finite(dual.q) || !all_finite(dual.diagonal) ||
      !all_finite(dual.off_diagonal)) {
    return "the dual holds a number that is not finite";
  }
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    const double twice_q = 2 * dual.q[v];
    if (!std::isfinite(twice_q) || !(add_down(-twice_q, -dual.diagonal[v]) >= graph.weight(v))) {
      return fmt::format("the dual does not cover the weight of its vertex {}", v);
    }
  }
  return "";
}

bool passes_cholesky_check(const Graph& graph, const Dual& dual, const Budget& budget) {
  auto check =
      CholeskyCheck::plan(graph, {kInfinity, static_cast<double>(budget.memory())}, budget);
  if (!check && !budget.expired()) {
    throw ResourceError("the Cholesky factor of a dual does not fit in memory");
  }
  return check && check->least_proved_t(dual, 1, budget).value_or(kInfinity) <= dual.t;
}

}  // namespace

DualVerdict check_dual(const Graph& graph, const Dual& dual, const DefinitenessMethod& method,
                       std::uint64_t seed, double failure_probability, const Budget& budget) {
  if (auto fault = find_linear_fault(graph, dual); !fault.empty()) return {false, std::move(fault)};
  const Renumbering numbering(graph, better_order(graph));
  const Dual renumbered = numbering.carry(dual, Renumbering::Toward::renumbered);
  // The margins depend on the order, and a stored dual may have been proved in either.
  const bool definite =
      method.proof == Proof::lanczos
          ? passes_lanczos_check(numbering.graph(), renumbered, method.margin, seed,
                                 failure_probability, budget)
          : passes_cholesky_check(numbering.graph(), renumbered, budget) ||
                (numbering.changes() && passes_cholesky_check(graph, dual, budget));
  if (definite) return {true, ""};
  return {false, budget.expired() ? "the check was stopped before its end"
                                  : "the dual matrix could not be proved positive semidefinite"};
}

}  // namespace thetaset
