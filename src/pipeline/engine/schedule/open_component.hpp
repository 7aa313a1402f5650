// What an activity may know of its component and of the run. The schedule changes it only while no
// activity works.

#pragma once

#include <algorithm>

#include "arithmetic/directed.hpp"
#include "pipeline/engine/run/run.hpp"
#include "pipeline/engine/schedule/findings.hpp"

namespace thetaset {

/// A run without a time limit waits so many nominal seconds for a search that is to end it.
inline constexpr double kLongestWait = 5;

/// With real weights, a component counts as finished under this relative gap.
inline constexpr double kFinishedGap = 1e-9;

/// What the activities of one run know in common.
struct SolveContext {
  Run& run;
  const SolveOptions& options;
  /// The vertices and edges of all the open components.
  double open_size = 0;
  /// The seconds that are left of the time limit, or of the work that a run without one allows
  /// itself.
  double work_left = 0;

  int threads() const { return run.budget().threads(); }
};

struct OpenComponent {
  OpenComponent(const SolveContext& run_context, const Component& own);

  const SolveContext& context;
  const Component& component;
  /// Whether small balls hold many of its cycles, as in meshes and geometric graphs. There the
  /// patches give a better bound than the SDP, and sooner.
  bool is_local;
  Board board;
  /// What the components above it need.
  Units least_cutoff = 0;
  /// The least work in which some activity expects to solve it.
  double work_to_finish = kInfinity;

  /// Only a heavier set can improve the run's, so a bound this low closes the component.
  Units cutoff() const { return std::max(least_cutoff, component.weight()); }
  /// Whether work_to_finish fits the run, and whether it needs so much of it that long steps of
  /// others must wait.
  bool is_near_its_end() const;
  bool is_racing_the_clock() const;
  /// Whether a bound that has cost so much work may settle vertices, or branch.
  bool may_narrow(double bounds_work) const;
  /// Whether a generation of patches has been cooled, and waits to be rounded.
  bool is_rounding_due() const {
    return board.patches.cooled && board.patches.generations > board.rounded_generations;
  }
  /// Whether it is local, and so many generations are still to be rounded. Dearer methods wait.
  bool awaits_patches(int generations) const {
    return is_local && board.rounded_generations < generations && !board.patches.has_ended;
  }
  /// Its part of the work that is left.
  double work_left() const { return context.work_left * component.size() / context.open_size; }
  /// What all the threads together can do in that.
  double team_work_left() const {
    return work_left() * (context.options.time_limit ? context.threads() : 1);
  }
};

}  // namespace thetaset
