// What the low-rank method's policies see of its iteration. It hides the choice of precision, and
// holds the last measurement: the dual, the residuals, and what a shift of Q would cost.
//
// A shift of Q_ii costs x_i (1 − x_i) for each unit, so it is nearly free on a vertex that the SDP
// has decided. All shifts therefore follow one profile, which is larger on those vertices.

#pragma once

#include <cstdint>
#include <variant>
#include <vector>

#include "solver/sdp/low_rank/escape.hpp"
#include "solver/sdp/low_rank/phases.hpp"
#include "solver/sdp/sdp_method.hpp"

namespace thetaset {

/// What a change of the diagonal of Q adds to the upper bound, to first order.
struct Prices {
  double shift = 0;    ///< Σ profile_i x_i (1 − x_i), for each unit of δ·profile_i.
  double lanczos = 0;  ///< Σ (Q_ii + w_i) x_i, for each unit of the Lanczos margin.
  double mean_diagonal = 0;
};

/// The augmented Lagrangian of a graph, in either precision, with the dual at its last measure().
/// The graph must outlive it.
class LowRankState {
 public:
  /// Starts from `start` if its rank is from 1 to `most_rank`, and else from random vectors.
  LowRankState(const Graph& graph, const Iterate& start, int most_rank, std::uint64_t seed);

  void step(int count, const Dynamics& dynamics, const Budget& budget);
  /// Takes one step, and records the dual, residuals and prices of the point where it started.
  void measure(const Dynamics& dynamics, const Budget& budget);
  /// The same for the violation alone. The rest stays as measure() saw it.
  void measure_violation(const Dynamics& dynamics, const Budget& budget);
  /// Readies the iteration for another phase.
  void change_phase(Phase from, Phase to);
  /// Sets δ_i = margin · profile_i.
  void set_margin(double margin);
  /// These two need a measure() first.
  EscapeOutcome escape(const EscapeRequest& request, const Budget& budget);
  void use_double_precision();

  bool is_measured() const { return !dual_.diagonal.empty(); }
  const Residuals& residuals() const { return residuals_; }
  const Prices& prices() const { return prices_; }
  double margin() const { return margin_; }
  /// The measured dual, with δ_i + shift · profile_i − offset added to each Q_ii.
  DualEstimate dual(double shift = 0, double offset = 0) const;
  /// It reuses the memory of `storage`.
  Factor factor(int threads = 1, Factor storage = {}) const;

  const Graph& graph() const { return graph_; }
  std::span<const double> profile() const { return profile_; }
  /// What these shifts of Q_ii add to the upper bound, to first order.
  double price_of(std::span<const double> shifts) const;
  int rank() const;
  bool has_double_precision() const { return engine_.index() == 1; }
  /// In nominal seconds: one step, all steps so far, and one product with Q.
  double step_work() const;
  double work() const;
  double product_work() const;

  /// With what its proofs need, a Cholesky factor aside.
  static double bytes(const Graph& graph, int rank, bool double_precision);

 private:
  const Graph& graph_;
  std::variant<AugmentedLagrangian<float>, AugmentedLagrangian<double>> engine_;
  // How shifts are spread over the vertices: more where x_i is near 0 or 1, and they cost little.
  std::vector<double> profile_;
  std::vector<double> margins_;
  double margin_ = 0;
  DualEstimate dual_;
  Residuals residuals_;
  Prices prices_;
  double other_work_ = 0;  // Of measuring, and of an earlier engine.
};

}  // namespace thetaset
