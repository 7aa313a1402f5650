#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "definite/dual_check.hpp"
#include "support/budget.hpp"
#include "thetaset/relaxation.hpp"

namespace thetaset {

/// A matrix Q that is nearly dual feasible; q and t follow from it.
struct DualEstimate {
  std::vector<double> diagonal;
  std::vector<double> off_diagonal;  ///< In the order of Graph::edges().
};

/// The best proved lower ≤ θ ≤ upper of one graph with positive weights, and what proves each.
/// The graph must outlive it.
class ProvedInterval {
 public:
  /// `failure_probability` is shared out among all the randomised checks that it will make.
  explicit ProvedInterval(const Graph& graph, std::uint64_t seed = 1,
                          double failure_probability = kRunFailureProbability);
  ~ProvedInterval();

  /// Proves a lower bound from any vectors, keeps the better one, and returns this one's.
  double offer_primal(Factor factor, const Budget& budget);

  /// Takes a lower bound that the caller has proved, such as the weight of a stable set.
  void offer_lower(double bound);

  /// One attempt to prove an upper bound from Q + shift·I. Keeps the better bound and returns this
  /// one's, which is infinite if the attempt failed.
  double try_dual(const DualEstimate& estimate, double shift, const Budget& budget);

  /// Tries a few shifts, from `likely_shift` (about the most negative eigenvalue of Q) up until
  /// one succeeds, and then down while that pays. Returns the best bound among them.
  double offer_dual(const DualEstimate& estimate, double likely_shift, const Budget& budget);

  double lower() const;
  /// Infinite until a dual has been proved.
  double upper() const;
  /// (upper − lower) / upper, or 1 while upper is infinite.
  double width() const;

  /// The best vectors offered; of rank 0 if there were none.
  const Factor& primal() const;
  /// The dual behind upper(), with Q ≻ 0; empty while upper() is infinite.
  const Dual& dual() const;
  DefinitenessMethod method() const;

  /// Nominal seconds spent on proofs, as SdpMethod::work().
  double work() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace thetaset
