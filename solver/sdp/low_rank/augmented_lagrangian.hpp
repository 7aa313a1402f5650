// The iteration of the low-rank method, without any policy. The SDP solver and the dive both drive
// it.
//
// Each edge must have c_e = v_i·v_j = 0. The Lagrangian charges y_e c_e + ρ_e/2 c_e² for it. The
// vectors move downhill, while each multiplier y_e moves with its violation, until it alone holds
// c_e at zero. So the penalty ρ can stay moderate, and the multipliers become the dual. This class
// owns the arrays and shares them among threads; sweep.hpp has the step's formulas.
//
// The gradient of c_e has the squared length s_i + s_j, with s = x (1 − x). So each edge gets
// ρ_e ≈ ρ √(m_i m_j / s_i s_j) / 4, where m is the size of a vertex's terms, and an edge between
// two vertices that have all but left the solution is enforced as briskly as any other. Graphs rich
// in cliques have little else.

#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "solver/sdp/low_rank/aligned_vector.hpp"
#include "solver/sdp/low_rank/sweep.hpp"
#include "solver/sdp/proof/dual_prover.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// How the iteration moves. The multipliers advance by penalty · friction · dual_share times the
/// violation in each step: more drives the vectors to feasibility, less lets them settle, which the
/// upper bound needs.
struct Dynamics {
  double penalty = 16;      ///< ρ, for weights of 1.
  double friction = 0.05;   ///< 1 − β
  double dual_share = 0.8;  ///< The iteration is stable below 1.
};

/// Measures of the point where the last measuring step started. Nothing here is proved.
struct Residuals {
  double value = 0;      ///< Σ w_i x_i − Σ z_e c_e, a second-order estimate of θ.
  double violation = 0;  ///< The root mean square of c_e.
  double gradient = 0;   ///< The root mean square of the tangent gradient, for weights of 1.
};

/// The low-rank augmented Lagrangian of sweep.hpp on one graph with positive weights: vectors,
/// multipliers and momentum. It keeps no reference to the graph, and sweeps fastest on a graph in
/// locality_order(). Values pass in and out in the graph's own weights.
template <typename Real>
class AugmentedLagrangian {
 public:
  /// Starts from random vectors of `rank` entries, the one along e₀ included.
  AugmentedLagrangian(const Graph& graph, int rank, std::uint64_t seed);
  /// Starts from any vectors, and from the multipliers y_e = 2 Q_e.
  AugmentedLagrangian(const Graph& graph, const Factor& factor,
                      std::span<const double> off_diagonal);

  /// The state on a subgraph, whose vertex i is vertices[i] here; `vertices` must be increasing.
  AugmentedLagrangian restricted(const Graph& subgraph, std::span<const Vertex> vertices) const;

  /// Takes `count` steps, or fewer if the budget expires. Threads do not change the result.
  void step(int count, const Dynamics& dynamics, const Budget& budget);
  /// Takes one step, and sets residuals().
  void step_and_measure(const Dynamics& dynamics, const Budget& budget);
  /// The same, and returns the dual at the point where it started: Q_ii = d_i, Q_e = z_e / 2. It
  /// reuses the memory of `dual`.
  DualEstimate step_and_estimate(const Dynamics& dynamics, const Budget& budget,
                                 DualEstimate dual = {});

  /// Sets δ_i = margins[i]. At a minimum, Q + diag(δ) then has that much to spare in its spectrum.
  void set_margins(std::span<const double> margins);
  /// Adds columns of random numbers, in a range of this size.
  void raise_rank(int rank, double size, std::uint64_t seed);
  /// v_i += amounts[i] · direction, and back onto the sphere.
  void displace(std::span<const double> amounts, std::span<const double> direction, int threads);

  /// Sets the multipliers aside, and takes them back.
  void save_multipliers() { saved_multipliers_ = multipliers_; }
  void restore_multipliers() { multipliers_ = std::exchange(saved_multipliers_, {}); }
  /// Takes away the momentum.
  void halt();

  int rank() const { return rank_; }
  std::span<const Real> row(Vertex v) const {
    return {rows_.data() + std::int64_t{v} * width_, static_cast<std::size_t>(rank_)};
  }
  double x(Vertex v) const { return row(v)[0]; }
  /// The size of the terms of a vertex: its weight, unless that is tiny.
  double scale(Vertex v) const { return scales_[v] * weight_scale_; }
  /// It reuses the memory of `factor`.
  Factor factor(int threads = 1, Factor factor = {}) const;
  Residuals residuals() const;

  std::int64_t steps() const { return steps_; }
  /// Nominal seconds: of one step, and of all so far.
  double step_work() const {
    return step_work(layout_.vertex_count, 2 * static_cast<double>(layout_.edge_count), width_);
  }
  double work() const { return work_; }
  static double step_work(double vertices, double arcs, int rank);
  static double bytes(const Graph& graph, int rank);

 private:
  AugmentedLagrangian(const Graph& graph, int rank);
  void allocate_rows(int rank);
  std::span<Real> mutable_row(Vertex v) {
    return {rows_.data() + std::int64_t{v} * width_, static_cast<std::size_t>(rank_)};
  }
  void return_to_sphere(Vertex v);
  void sweep(const Dynamics& dynamics, BlockSums* sums, int threads);
  void calibrate(const Sweep<Real>& sweep, int threads);
  void expect_change();
  bool needs_calibration() const;
  int team_size(int threads) const;
  template <typename Work>
  void share_blocks(int threads, Work&& work) const;
  template <typename Visit>
  void share_vertices(int threads, Visit&& visit) const;
  template <typename Visit>
  void share_edges(int threads, Visit&& visit) const;

  SweepLayout layout_;
  double weight_scale_;
  int rank_ = 0;
  int width_ = 0;
  std::int64_t steps_ = 0;
  double work_ = 0;
  // The steps at the last jump of the vectors, and at the next calibrate().
  std::int64_t last_change_ = 0;
  std::int64_t next_calibration_ = 0;

  // As in Sweep.
  AlignedVector<Real> penalty_shares_, multipliers_, saved_multipliers_, forces_;
  AlignedVector<Real> weights_, scales_, margins_, stiffness_, diagonal_, loads_;
  AlignedVector<Real> rows_, next_rows_, velocities_, stiff_axes_;
  AlignedVector<Real> spreads_;  // Each s, as calibrate() saw it.
  std::vector<BlockSums> sums_;
};

extern template class AugmentedLagrangian<float>;
extern template class AugmentedLagrangian<double>;

}  // namespace thetaset
