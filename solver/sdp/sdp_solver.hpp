// The entry point for θ of one graph: it picks an SDP method, runs it in slices, and owns the
// proved interval.
//
// The cheapest method is not the surest, and which one a graph needs shows only on the way. A surer
// method takes over once the work so far equals its predicted cost. If that prediction holds, a
// wrong first choice at most doubles the work.

#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include "solver/sdp/sdp_method.hpp"

namespace thetaset {

struct SdpSettings {
  Solver solver = Solver::automatic;
  /// With Solver::automatic, a limit on the rank also asks for the low-rank method.
  std::optional<int> max_rank;
  std::uint64_t seed = 1;
  double failure_probability = kRunFailureProbability;
  /// The nominal seconds that may go to digits that were not asked for.
  double spare_work = 1;
};

/// The graph's weights must be positive, and it must outlive this. Only Solver::automatic changes
/// methods; it starts with the one that is predicted to be cheapest.
class SdpSolver {
 public:
  SdpSolver(const Graph& graph, const SdpSettings& settings);

  /// Makes the first method start from `start`, if it can.
  void start_from(Iterate start) { resting_ = std::move(start); }

  /// Works for a short while towards the relative width `tolerance`. Needs !ended().
  void advance(double tolerance, const Budget& budget);
  /// Advances until the width is reached, the budget expires or nothing more can be done.
  void run(double tolerance, const Budget& budget,
           const std::function<void()>& after_each_advance = {});
  /// Why no further advance() can help.
  std::optional<ThetaStatus> ended() const { return ended_; }
  /// Frees the method's memory, and ends the solver. The interval stays.
  void release();

  ProvedInterval& interval() { return interval_; }
  const ProvedInterval& interval() const { return interval_; }
  /// Where the method stands; empty if none has run, or after release().
  Iterate iterate() const;
  /// The latest method; none before the first advance().
  std::optional<Solver> solver() const { return solver_; }
  int rank() const { return method_ ? method_->rank() : last_rank_; }
  std::int64_t iterations() const { return method_ ? method_->iterations() : resting_.iterations; }
  /// Of the latest method; empty before the first advance(). It survives release().
  Diagnostics diagnostics() const { return method_ ? method_->diagnostics() : last_diagnostics_; }
  /// Nominal seconds, proofs included.
  double work() const;

 private:
  std::optional<Solver> surer_solver(double tolerance, const Budget& budget) const;
  void switch_to(Solver solver);

  const Graph& graph_;
  SdpSettings settings_;
  ProvedInterval interval_;
  std::unique_ptr<SdpMethod> method_;
  std::optional<Solver> solver_;
  std::optional<ThetaStatus> ended_;
  Iterate resting_;  // While there is no method.
  int last_rank_ = 0;
  Diagnostics last_diagnostics_;
  double earlier_work_ = 0;
};

/// What the cheapest method that fits in `memory` is predicted to need.
SdpCost cheapest_sdp_cost(const Graph& graph, double tolerance, std::uint64_t memory);

}  // namespace thetaset
