// An activity is one way to improve the set or the bound of one open component: local search, the
// SDP, and so on. It works in slices, and says how much of the time it can use. The schedule knows
// activities only through this interface and the table in schedule.cpp.
//
// Work is in nominal seconds of one 2 GHz core. It is counted, not timed, so that runs repeat.

#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "arithmetic/directed.hpp"
#include "pipeline/run.hpp"

namespace thetaset {

/// What the activities of one run know in common.
struct SolveContext {
  Run& run;
  const SolveOptions& options;
  /// The vertices and edges of all the open components.
  double open_size = 0;
  /// The work that is left of the time limit, or of the work that a run without one allows itself.
  double work_left = 0;
  /// The vertices and edges of all the components that refinements have made.
  double refined_size = 0;
};

/// An open component, with what its activities pass to each other.
struct OpenComponent {
  const SolveContext& context;
  Component& component;
  /// Rounded sets that the local search has not seen yet.
  std::vector<std::vector<Vertex>> new_sets;
  /// Where the patches show slack, if the local search has not been told yet.
  std::optional<std::vector<Vertex>> focus;
  /// The generations of patches that have been rounded.
  int rounded_generations = 0;
  mutable std::optional<double> known_locality;
  /// What the components above it need, as of the last round.
  Units least_cutoff = 0;
  /// The least work in which some activity expects to solve it, as of the last round.
  double work_to_finish = kInfinity;

  /// Only a heavier set can improve the run's, so a bound this low closes the component.
  Units cutoff() const { return std::max(least_cutoff, component.weight()); }
  /// Whether that fits the run, and whether it needs so much of it that long steps of others must
  /// wait.
  bool is_near_its_end() const;
  bool is_racing_the_clock() const;
  /// Whether small balls hold many of its cycles, as in meshes and geometric graphs. There the
  /// patches give a better bound than the SDP, and sooner.
  bool is_local() const;
  /// Whether a generation of patches has been cooled, and waits to be rounded.
  bool is_rounding_due() const;
  /// Whether it is local, and so many generations are still to be rounded. Dearer methods wait.
  bool awaits_patches(int generations) const;
  /// Its part of the work that is left.
  double work_left() const { return context.work_left * component.size() / context.open_size; }
  /// Offers a set to the component, and keeps it for the local search even if it is lighter.
  void hand_in(std::vector<Vertex> set) {
    new_sets.push_back(set);
    component.offer_set(std::move(set));
  }
};

/// It lives for as long as its component is open. Activities of different components may work at
/// once.
class Activity {
 public:
  explicit Activity(OpenComponent& open)
      : open_(open), component_(open.component), options_(open.context.options) {}
  Activity(const Activity&) = delete;
  Activity& operator=(const Activity&) = delete;
  virtual ~Activity() = default;

  /// Its claim on the component's time, against those of the others; 0 if it cannot help.
  virtual double claim() const = 0;
  /// Whether a run without a time limit should go past its usual work for this.
  virtual bool deserves_overtime() const { return false; }
  /// The work in which it expects to solve the component, if it does.
  virtual double work_to_finish() const { return kInfinity; }
  /// Works for about `work`, or for one step if that is longer. Returns the work done.
  virtual double advance(double work, const Budget& budget) = 0;
  /// The bytes that it keeps between rounds. The SDP counts none: it leaves room for its proofs,
  /// which the others can use.
  virtual double held_bytes() const { return 0; }

 protected:
  OpenComponent& open_;
  Component& component_;
  const SolveOptions& options_;
};

std::unique_ptr<Activity> make_local_search_activity(OpenComponent& open);
std::unique_ptr<Activity> make_dive_activity(OpenComponent& open);
std::unique_ptr<Activity> make_vfa_activity(OpenComponent& open);
std::unique_ptr<Activity> make_patch_activity(OpenComponent& open);
std::unique_ptr<Activity> make_sdp_activity(OpenComponent& open);
std::unique_ptr<Activity> make_search_activity(OpenComponent& open);
std::unique_ptr<Activity> make_struction_activity(OpenComponent& open);
std::unique_ptr<Activity> make_tight_cover_activity(OpenComponent& open);

/// Gives a component of few vertices a short exact search, which most often solves it.
void search_if_tiny(Component& component, const Budget& budget);

/// A run without a time limit waits so many nominal seconds for a search that is to end it.
inline constexpr double kLongestWait = 5;

/// With real weights, a component counts as finished under this relative gap.
inline constexpr double kFinishedGap = 1e-9;

}  // namespace thetaset
