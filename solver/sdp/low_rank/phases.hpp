// The cycle of phases that the low-rank method goes through, and the dynamics of each.
//
// On meshes and on graphs rich in cliques, the estimate of θ is right long before either bound is.
// What is missing is feasibility, and that is far easier to reach on one side at a time:
//   converge   Vectors and multipliers move together, under a penalty that balances them.
//   tighten    The penalty soars, and the vectors become feasible. That gives the lower bound. The
//              multipliers are thrown about meanwhile, and get their old values back.
//   settle     The multipliers hardly move, under a slight penalty and little friction. The vectors
//              coast to a minimum, where Q is semidefinite. That gives the upper bound, and it
//              carries the vectors along their slowest directions, so the next cycle starts ahead.
// Each phase lasts for a share of all the steps so far.

#pragma once

#include <cstdint>

#include "solver/sdp/low_rank/augmented_lagrangian.hpp"

namespace thetaset {

enum class Phase { converge, tighten, settle };

/// A pure policy: it sees a report after each round of steps, and nothing else.
class Phases {
 public:
  struct Report {
    std::int64_t steps = 0;
    Residuals residuals;
    int rank = 0;
    bool is_tight = false;  ///< Whether the lower bound is good enough for the tolerance.
  };

  Phase phase() const { return phase_; }
  /// The step count at which the phase is over.
  std::int64_t end() const { return end_; }
  Dynamics dynamics(std::int64_t steps) const;

  /// Returns whether a phase begins. It may be another stretch of converging.
  bool advance(const Report& report);

 private:
  // The first stretch takes the vectors from random to a rough solution.
  static constexpr std::int64_t kFirstStretch = 120;
  static constexpr double kFirstPenalty = 12;

  void balance(const Residuals& residuals);
  Phase after_converging(const Report& report);
  void begin(Phase phase, std::int64_t steps);

  Phase phase_ = Phase::converge;
  std::int64_t start_ = 0;
  std::int64_t end_ = kFirstStretch;
  double penalty_ = kFirstPenalty;  // While converging.
  double caution_ = 1;              // Multiplies the penalty of settling.
  bool was_tight_ = false;
  // At the end of the last stretch of converging, and of the last cycle's.
  Report last_stretch_{.steps = 1, .residuals = {.violation = 1}};
  double cycle_violation_ = 1;
};

/// Outside `converge` the penalty is on a ramp, and dynamics() holds for this many steps.
inline constexpr int kStepsPerRampStep = 10;

/// The share of the wanted width that the lower bound may lose.
inline constexpr double kPrimalShare = 0.4;

}  // namespace thetaset
