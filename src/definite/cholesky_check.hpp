#pragma once

#include <memory>
#include <optional>

#include "support/budget.hpp"
#include "thetaset/relaxation.hpp"

namespace thetaset {

/// The predicted cost of one factorisation.
struct CholeskyCost {
  double seconds = 0;  ///< Nominal: counted, for one 2 GHz core.
  double bytes = 0;
};

/// Proves Z = [t qᵀ; q Q] ⪰ 0 by a floating-point Cholesky factorisation with a margin that covers
/// its rounding errors (after Rump, "Verification of positive definiteness", 2006).
class CholeskyCheck {
 public:
  /// Orders the graph and counts the fill. Gives nothing if a factorisation would cost more than
  /// `most`, or if the budget expires.
  static std::optional<CholeskyCheck> plan(const Graph& graph, CholeskyCost most,
                                           const Budget& budget);

  CholeskyCost cost() const;

  /// A t for which Z ⪰ 0 is proved, whatever dual.t is; nothing if the factorisation fails or the
  /// budget expires. `dual` must be finite and of the graph's size. `caution` ≥ 1 multiplies the
  /// margins: what passes with kProverCaution passes with 1 under any other rounding.
  std::optional<double> least_proved_t(const Dual& dual, double caution, const Budget& budget);

  static constexpr double kProverCaution = 3;

 private:
  struct Plan;
  explicit CholeskyCheck(std::shared_ptr<Plan> plan) : plan_(std::move(plan)) {}

  std::shared_ptr<Plan> plan_;
};

}  // namespace thetaset
