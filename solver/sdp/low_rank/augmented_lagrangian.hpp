// The iteration of the low-rank method, without any policy. The SDP solver and the dive both drive
// it.
//
// Each edge must have c_e = v_i·v_j = 0. The Lagrangian charges y_e c_e + ρ_e/2 c_e² for it. The
// vectors move downhill, while each multiplier y_e moves with its violation, until it alone holds
// c_e at zero. So the penalty ρ can stay moderate, and the multipliers become the dual. This class
// owns the arrays and shares them among threads; sweep.hpp has the step's formulas.

#pragma once

#include <cstdint>
#include <span>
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

/// Measures of the point where the last step started. Nothing here is proved.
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
  /// Takes one step, and returns the dual at the point where it started: Q_ii = d_i, Q_e = z_e / 2.
  /// It reuses the memory of `dual`.
  DualEstimate step_and_estimate(const Dynamics& dynamics, const Budget& budget,
                                 DualEstimate dual = {});

  /// Sets δ_i = margins[i]. At a minimum, Q + diag(δ) then has that much to spare in its spectrum.
  void set_margins(std::span<const double> margins);
  /// Adds columns of small random numbers.
  void raise_rank(int rank, std::uint64_t seed);
  /// v_i += amounts[i] · direction, and back onto the sphere.
  void displace(std::span<const double> amounts, std::span<const double> direction, int threads);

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
  double step_work() const { return step_work(vertex_count_, std::ssize(heads_), width_); }
  double work() const { return work_; }
  static double step_work(double vertices, double arcs, int rank);
  static double bytes(const Graph& graph, int rank);

 private:
  AugmentedLagrangian(const Graph& graph, int rank);
  void lay_out_arcs(const Graph& graph);
  void allocate_rows(int rank);
  std::span<Real> mutable_row(Vertex v) {
    return {rows_.data() + std::int64_t{v} * width_, static_cast<std::size_t>(rank_)};
  }
  void return_to_sphere(Vertex v);
  void sweep(const Dynamics& dynamics, Real* estimates, int threads);
  template <typename Visit>
  void for_each_slot(Vertex begin, Vertex end, Visit&& visit) const;
  template <typename Work>
  void share_blocks(int threads, Work&& work) const;
  template <typename Visit>
  void share_vertices(int threads, Visit&& visit) const;
  Vertex block_count() const { return static_cast<Vertex>(sums_.size()); }

  Vertex vertex_count_;
  std::int64_t edge_count_;
  double weight_scale_;
  int rank_ = 0;
  int width_ = 0;
  bool is_scattered_ = false;
  std::int64_t steps_ = 0;
  double work_ = 0;

  std::vector<std::int64_t> first_edge_;  // For each block, in the order of Graph::edges().
  // As in Sweep.
  std::vector<std::int64_t> first_arc_;
  std::vector<std::uint8_t> tails_;
  std::vector<Vertex> heads_;
  AlignedVector<Real> penalty_shares_, multipliers_, estimates_;
  AlignedVector<Real> weights_, scales_, margins_, diagonal_;
  AlignedVector<Real> rows_, next_rows_, velocities_;
  std::vector<BlockSums> sums_;
};

extern template class AugmentedLagrangian<float>;
extern template class AugmentedLagrangian<double>;

}  // namespace thetaset
