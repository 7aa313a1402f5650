// Completes a method's estimate of Q to a dual, and has src/trusted check it.
//
// Given Q, the choice q_i = −(Q_ii + w_i)/2 meets the dual's inequalities. If Q is positive
// definite, then Z = [t qᵀ; q Q] is semidefinite exactly when t ≥ qᵀQ⁻¹q, and every such t is an
// upper bound on θ. So what is left to prove is that one sparse matrix is semidefinite.

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "definite/cholesky_check.hpp"
#include "definite/dual_check.hpp"

namespace thetaset {

/// A matrix Q that is nearly dual feasible; q and t follow from it.
struct DualEstimate {
  std::vector<double> diagonal;
  std::vector<double> off_diagonal;  ///< In the order of Graph::edges().
};

/// Turns estimates into proved duals: by Cholesky where its factor is affordable, else by Lanczos.
class DualProver {
 public:
  DualProver(const Graph& graph, std::uint64_t seed, double failure_probability);

  /// Chooses the proof, on one thread. The functions below do that if it has not been done.
  void plan(const Budget& budget);

  /// Proves a dual with Q + shift·I in it. Lanczos needs a positive shift, and is quicker the
  /// larger that is; it skips its check, and gives nothing, unless t would be under `useful_below`.
  std::optional<DualProof> prove(const DualEstimate& estimate, double shift, double useful_below,
                                 const Budget& budget);

  /// The nominal seconds of one Cholesky proof; nothing if the proofs are by Lanczos.
  std::optional<double> cholesky_seconds(const Budget& budget);
  /// Whether it was for want of memory that Lanczos took the place of Cholesky.
  bool short_of_memory() const { return short_of_memory_; }
  double work() const { return work_; }

 private:
  std::optional<DualProof> prove_by_lanczos(const DualEstimate& estimate, double shift,
                                            double useful_below, const Budget& budget);

  const Graph& graph_;
  std::uint64_t seed_;
  double failure_probability_;
  bool planned_ = false;
  bool short_of_memory_ = false;
  std::optional<CholeskyCheck> cholesky_;
  std::int64_t lanczos_checks_ = 0;
  double work_ = 0;
};

}  // namespace thetaset
