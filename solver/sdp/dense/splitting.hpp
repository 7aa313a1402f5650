// The steps of the dense method.
//
// A pair B, S is optimal if both are semidefinite, BS = 0, and both meet their linear equations.
// Any symmetric W is the difference of two semidefinite matrices with a zero product, by the signs
// of its eigenvalues:
//
//   B = W₊,   S = W₊ − W,   W ← W + (the errors in the equations of B and S).
//
// So only the equations are ever violated, and a fixed point is optimal. The map is an averaged
// one, so its iteration converges from any start.

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/sdp/dense/anderson.hpp"
#include "solver/sdp/dense/cone_projector.hpp"
#include "solver/sdp/dense/repaired_bounds.hpp"

namespace thetaset {

/// The boundary-point method on the trace form, written as Douglas-Rachford splitting of one
/// matrix W = B − S.
///
/// It works on a scaled problem, max cᵀBc with Σ a_i B_ii = 1. The squared length of c is the
/// penalty of the usual statement of the method, and a gives each vertex a penalty of its own.
class Splitting {
 public:
  Splitting(const Graph& graph, const Iterate* start, int anderson_memory);

  /// False if the budget expired or the eigensolver failed; the step can then be tried again.
  bool step(const Budget& budget);

  /// Rescales the problem if B and S have drifted out of balance.
  void rebalance();

  /// Steps are taken in single precision until this is called.
  void use_double_precision();
  bool in_double_precision() const { return precise_projector_.has_value(); }

  /// These describe the last step.
  TracePoint point() const;
  int rank() const { return rank_; }
  /// The norm of the step, as a share of that of W.
  double relative_residual() const;
  /// The errors in the equations of B and of S, as shares of the norm of W, and the penalty.
  Diagnostics diagnostics() const;

 private:
  std::size_t diagonal_index(int i) const { return packed_index(order_, i, i); }
  struct SquaredErrors {
    double primal = 0;
    double dual = 0;
  };

  void start_cold(const Graph& graph);
  void start_from(const Graph& graph, const Iterate& start);
  void compute_residual();
  SquaredErrors squared_errors() const;
  double penalty_correction() const;
  std::vector<double> vertex_corrections() const;

  int order_;
  int rank_ = 0;
  std::vector<double> objective_;      // c
  std::vector<double> trace_weights_;  // a
  // Packed matrices.
  std::vector<std::uint8_t> is_edge_;
  std::vector<double> next_, primal_, slack_, residual_;  // W, B, S and the step.
  Anderson anderson_;
  std::optional<lapack::ConeProjector<float>> quick_projector_;
  std::optional<lapack::ConeProjector<double>> precise_projector_;
};

}  // namespace thetaset
