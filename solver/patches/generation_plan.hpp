// How large the next generation of patches is to be. These are pure functions.
//
// A generation is one system of patches, cooled from the start. Each costs a few times as much as
// the one before, so the early ones, which keep the bound fair at any moment, cost little in all.

#pragma once

#include <optional>

#include "patches/ball_cover.hpp"

namespace thetaset {

struct GenerationPlan {
  /// The vertices of a ball.
  int size = 0;
  /// For each level of the cooling.
  int steps = 0;

  BallShape shape() const;
  double cooling_factor() const;
};

/// What a system of patches has, or is predicted to have.
struct SystemSize {
  double shares = 0;
  double nodes = 0;
};

/// What a generation may take: nominal seconds, and bytes.
struct Allowance {
  double work = 0;
  double bytes = 0;
};

/// The first is quick: it gives a fair result at once, and is hardly cooled.
GenerationPlan first_plan(const Graph& graph);
bool is_quick(const GenerationPlan& plan);

/// The plan after `last`, whose new balls have come to `balls`. Nothing once neither larger balls
/// nor more steps are of use.
std::optional<GenerationPlan> next_plan(const GenerationPlan& last, SystemSize balls);

/// The work of one level of the cooling, in the mean over the levels.
double level_work(SystemSize system, int steps);

/// `plan` if a system of this size fits the allowance, and otherwise a smaller one to try. If there
/// will be no room for a further generation, it takes more steps instead.
GenerationPlan fit_plan(const GenerationPlan& plan, SystemSize system, Allowance allowance);

}  // namespace thetaset
