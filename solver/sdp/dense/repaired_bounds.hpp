// Turns the nearly feasible iterates of the dense and interior-point methods into feasible points,
// and those into the vectors and dual that a ProvedInterval takes.
//
// Both dense methods solve the trace form of the SDP. With s_i = √w_i,
//   primal:  max sᵀBs  with  tr B = 1,  B_ij = 0 on edges,  B ⪰ 0
//   dual:    min t     with  M_ii = t,  M_ij = 0 off the edges,  S = M − ssᵀ ⪰ 0
// Weights enter only through s, so they may span any range. In the notation of relaxation.hpp,
// X_ij = θ B_ij / (s_i s_j) and Q_ij = s_i s_j M_ij / t.
//
// The equations are restored by clearing entries, and definiteness by raising the diagonal. Both
// changes are as small as the iterate's errors, so the bounds close as the method converges.

#pragma once

#include <vector>

#include "arithmetic/directed.hpp"
#include "solver/sdp/dense/square_matrix.hpp"
#include "solver/sdp/sdp_method.hpp"

namespace thetaset {

/// Nearly feasible matrices, in their lower triangles. Their rows and columns may be scaled: they
/// stand for P·primal·P and P⁻¹·dual·P⁻¹, up to constant factors, where P is diagonal.
struct TracePoint {
  SquareMatrix primal;        ///< B
  SquareMatrix dual;          ///< M
  std::vector<double> roots;  ///< Ps
};

/// √(w_i / weight_scale)
std::vector<double> scaled_roots(const Graph& graph);

/// The best feasible points that a dense method has come near. Their values are computed in plain
/// floating point, and are bounds only once prove() has passed them on.
class RepairedBounds {
 public:
  explicit RepairedBounds(const Graph& graph);

  /// Clears the entries that must be zero, and raises the diagonals until both matrices are
  /// definite again. Gains below a small share of `tolerance` are not pursued.
  void update(TracePoint point, double tolerance, const Budget& budget);

  /// Offers the points that have improved since the last call.
  void prove(ProvedInterval& interval, const Budget& budget);

  /// The relative width that prove() is expected to reach; 1 before the first update.
  /// `known_lower` is a lower bound from elsewhere.
  double width(double known_lower = 0) const;
  Iterate iterate(std::int64_t iterations) const;
  /// Nominal seconds: spent so far, and needed by one update() and by one prove().
  double work() const { return work_; }
  static double update_seconds(const Graph& graph);
  static double proof_seconds(const Graph& graph);

 private:
  void update_primal(SquareMatrix primal, std::span<const double> roots, double resolution,
                     const Budget& budget);
  void update_dual(SquareMatrix dual, double resolution, const Budget& budget);
  bool factorise(const SquareMatrix& matrix, std::span<const double> errors, double shift,
                 SquareMatrix& factor, const Budget& budget);
  void prove_dual(ProvedInterval& interval, const Budget& budget) const;
  Factor primal_factor() const;
  DualEstimate dual_estimate(double margin) const;

  const Graph& graph_;
  double scale_;
  std::vector<double> roots_;
  double work_ = 0;

  double lower_ = 0;  // In the weights roots_², as is upper_.
  double primal_shift_ = 1;
  SquareMatrix vectors_;        // The rows u_i of this lower triangle are orthogonal on edges.
  std::vector<double> handle_;  // The unit vector that becomes e₀.
  bool primal_is_new_ = false;

  double upper_ = kInfinity;
  double dual_shift_ = 1;
  std::vector<double> correlations_;  // M_ij / √(M_ii M_jj) for each edge.
  bool dual_is_new_ = false;
};

}  // namespace thetaset
