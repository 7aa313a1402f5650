// The steps of the interior-point method.
//
// A feasible pair X, Z is optimal when XZ = 0. For each μ > 0, one strictly definite pair has XZ =
// μI instead, and its duality gap is nμ. These pairs form a smooth path, on which Newton's method
// works well. Each step first predicts how far μ can fall, then aims at that μ, and stops short of
// the cone's boundary.

#pragma once

#include <vector>

#include "solver/sdp/dense/repaired_bounds.hpp"
#include "solver/sdp/interior_point/schur_system.hpp"

namespace thetaset {

/// Follows the path XZ = μI of the trace form towards μ = 0, by Mehrotra's predictor and corrector
/// in the HKM direction. It starts feasible. Z stays so, and X up to rounding errors, which each
/// step takes back.
class CentralPath {
 public:
  explicit CentralPath(const Graph& graph);

  /// False, and nothing changes, if no step can be found or the budget expired.
  bool step(const Budget& budget);

  /// ⟨B, S⟩ / t
  double relative_gap() const;
  TracePoint point() const;
  /// μ as the penalty, and the shorter of the last primal and dual steps.
  Diagnostics diagnostics() const;

 private:
  const SquareMatrix& primal() const { return formulation_ == Formulation::edges ? x_ : z_; }
  const SquareMatrix& slack() const { return formulation_ == Formulation::edges ? z_ : x_; }
  void find_direction(const Budget& budget);
  void set_equation_errors();
  double step_length(const SquareMatrix& matrix, const SquareMatrix& direction, double reach,
                     const Budget& budget);

  Formulation formulation_;
  std::vector<double> roots_;
  SchurSystem system_;
  SquareMatrix x_, z_, z_inverse_, x_step_, z_step_;
  SquareMatrix aim_;  // What X would become if Z stood still.
  SquareMatrix scratch_, product_;
  double last_length_ = 0;
};

}  // namespace thetaset
