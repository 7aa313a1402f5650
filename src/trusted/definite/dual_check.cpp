#include "definite/dual_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "arithmetic/directed.hpp"
#include "definite/cholesky_check.hpp"
#include "definite/lanczos_check.hpp"
#include "graph/renumbering.hpp"
#include "support/float_mode.hpp"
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

// The margins and the cost depend on the order, and a stored dual may have been proved in the
// graph's own order or in the better one.
bool passes_cholesky_check(const Graph& graph, const Dual& dual, const Budget& budget) {
  bool lacked_memory = false;
  const auto passes = [&](const Graph& ordered, const Dual& values) {
    const auto check =
        CholeskyCheck::plan(ordered, {kInfinity, static_cast<double>(budget.memory())}, budget);
    lacked_memory = lacked_memory || (!check && !budget.expired());
    return check && check->least_proved_t(values, 1, budget).value_or(kInfinity) <= values.t;
  };
  if (const Renumbering better(graph, better_order(graph)); better.changes()) {
    if (passes(better.graph(), better.carry(dual, Renumbering::Toward::renumbered))) return true;
  }
  if (passes(graph, dual)) return true;
  if (lacked_memory) throw ResourceError("the Cholesky factor of a dual does not fit in memory");
  return false;
}

}  // namespace

DualVerdict check_dual(const Graph& graph, const Dual& dual, const DefinitenessMethod& method,
                       std::uint64_t seed, double failure_probability, const Budget& budget) {
  const DefaultFloatMode float_mode;
  if (auto fault = find_linear_fault(graph, dual); !fault.empty()) return {false, std::move(fault)};
  const auto passes_lanczos = [&] {
    const Renumbering better(graph, better_order(graph));
    return passes_lanczos_check(better.graph(), better.carry(dual, Renumbering::Toward::renumbered),
                                method.margin, seed, failure_probability, budget);
  };
  const bool definite = method.proof == Proof::lanczos ? passes_lanczos()
                                                       : passes_cholesky_check(graph, dual, budget);
  if (definite) return {true, ""};
  return {false, budget.expired() ? "the check was stopped before its end"
                                  : "the dual matrix could not be proved positive semidefinite"};
}

}  // namespace thetaset
