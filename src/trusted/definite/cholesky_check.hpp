// The rigorous proof that a dual matrix is positive semidefinite.
//
// A Cholesky factorisation in floating point that runs to its end gives LLᵀ = A + E, with a known
// bound on the error E. We factorise A = Z − M, for a diagonal margin M ⪰ E. Then
//   Z = LLᵀ + (M − E) ⪰ 0.
// With t last, the factorisation also tells the least t that passes: the squared length of the last
// row of L. The solver uses that to choose t, and the verifier to check it.
//
// The steps are an order (minimum_degree.hpp), its fill (fill.hpp), a plan (front_tree.hpp) and the
// factorisation (multifrontal.hpp). Only the last depends on the dual, so one plan serves many.

#pragma once

#include <optional>
#include <vector>

#include "definite/front_tree.hpp"
#include "support/budget.hpp"
#include "thetaset/relaxation.hpp"

namespace thetaset {

/// Proves Z = [t qᵀ; q Q] ⪰ 0 by a floating-point Cholesky factorisation with a margin that covers
/// its rounding errors (after Rump, "Verification of positive definiteness", 2006). The graph must
/// outlive it.
class CholeskyCheck {
 public:
  /// Orders the graph and counts the fill, on one thread. Gives nothing if a factorisation would
  /// cost more than `most`, or if the budget expires.
  static std::optional<CholeskyCheck> plan(const Graph& graph, CholeskyCost most,
                                           const Budget& budget);

  CholeskyCost cost() const { return cost_; }

  /// A t for which Z ⪰ 0 is proved, whatever dual.t is; nothing if the factorisation fails or the
  /// budget expires. `dual` must be finite and of the graph's size. `caution` ≥ 1 multiplies the
  /// margins: what passes with kProverCaution passes with 1 under any other rounding.
  std::optional<double> least_proved_t(const Dual& dual, double caution,
                                       const Budget& budget) const;

  /// One margin for the solver's rounding errors, one for the verifier's, and one that the verifier
  /// takes off the diagonal.
  static constexpr double kProverCaution = 3;

 private:
  CholeskyCheck(const Graph& graph, std::span<const Vertex> order, const Fill& fill);

  const Graph* graph_;
  std::vector<std::int64_t> first_edges_;
  FrontTree tree_;
  std::vector<double> margins_;  // For each vertex.
  double margin_of_t_;
  CholeskyCost cost_;
};

}  // namespace thetaset
