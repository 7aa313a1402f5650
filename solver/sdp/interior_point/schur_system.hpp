// The linear system of an interior-point step, which takes most of that method's time and memory.
//
// Eliminating ΔX from Newton's equations leaves one unknown for each free direction A_k of Z, and
// the dense positive definite matrix M_kl = ⟨A_k, X A_l Z⁻¹⟩. The primal and the dual can swap
// roles, so Z is whichever of them has fewer free directions.

#pragma once

#include <vector>

#include "solver/sdp/dense/square_matrix.hpp"
#include "support/budget.hpp"
#include "thetaset/graph.hpp"

namespace thetaset {

/// Of the two matrices B and S of the trace form, one, called Z, moves in a space with a short
/// basis A_1, A_2, ..., and the other, X, is bound by the equations ⟨A_k, X⟩ = constant.
enum class Formulation {
  edges,      ///< Z = S, which is free on the edges and along the identity.
  non_edges,  ///< Z = B, which is free on the non-edges and on a diagonal of constant trace.
};

Formulation cheaper_formulation(const Graph& graph);
/// The order of the linear system in the cheaper formulation.
double schur_order(const Graph& graph);

/// Finds the ΔZ of a Newton step: the one in the span of the A_k for which
/// ⟨A_k, X ΔZ Z⁻¹⟩ = ⟨A_k, R⟩ for all k.
class SchurSystem {
 public:
  SchurSystem(const Graph& graph, Formulation formulation);

  /// Both matrices are stored in full. False if the system is too far from definite, or the budget
  /// expired.
  bool factorise(const SquareMatrix& x, const SquareMatrix& z_inverse, const Budget& budget);

  /// R need not be symmetric.
  void solve(const SquareMatrix& r, SquareMatrix& z_step) const;

 private:
  bool assemble(const SquareMatrix& x, const SquareMatrix& z_inverse, const Budget& budget);

  Formulation formulation_;
  // A_k = e_u e_vᵀ + e_v e_uᵀ. With `edges` the identity follows them; with `non_edges` the first
  // n of them have u = v.
  std::vector<Edge> pairs_;
  SquareMatrix factor_;
  double damping_ = 0;
  // With `non_edges`: the solution for R = I, of which a multiple restores the trace.
  std::vector<double> trace_response_;
};

}  // namespace thetaset
