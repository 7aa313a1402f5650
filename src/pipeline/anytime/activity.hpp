#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "pipeline/component.hpp"

namespace thetaset {

/// What the activities of one run know in common. Work is in nominal seconds.
struct Workshop {
  const SolveOptions& options;
  const WeightUnit& unit;
  /// The vertices and edges of all the unsolved components.
  double open_size = 0;
  /// The work that is left of the time limit, or of the work that a run without one allows itself.
  double work_left = 0;
  /// For each component, rounded sets that the local search has not seen yet.
  std::vector<std::vector<std::vector<Vertex>>> new_sets;

  double work_left_for(const Component& component) const {
    return work_left * component.size() / open_size;
  }
  /// Offers a set to the component, and keeps it for the local search even if it is lighter.
  void hand_in(Component& component, std::vector<Vertex> set) {
    new_sets[component.index()].push_back(set);
    component.offer_set(std::move(set));
  }
};

/// One way to improve the set or the bound of unsolved components. Different components may be
/// worked on at once.
class Activity {
 public:
  virtual ~Activity() = default;

  virtual std::string_view name() const = 0;
  /// Its claim on the component's time, against those of the others; 0 if it cannot help.
  virtual double share(const Component& component) const = 0;
  /// Whether a run without a time limit should go past its usual work for this.
  virtual bool deserves_overtime(const Component& /*component*/) const { return false; }
  /// Works for about `work`, or for one step if that is longer. Returns the work done.
  virtual double work_on(Component& component, double work, const Budget& budget) = 0;
  /// The bytes that it keeps for the component between rounds. The SDP counts none: it leaves
  /// room for its proofs, which the others can use.
  virtual double held_bytes(const Component& /*component*/) const { return 0; }
  /// Frees what it holds for a component that is now solved.
  virtual void forget(Component& /*component*/) {}
};

std::unique_ptr<Activity> make_local_search_activity(Workshop& workshop);
std::unique_ptr<Activity> make_dive_activity(Workshop& workshop);
std::unique_ptr<Activity> make_vfa_activity(Workshop& workshop);
std::unique_ptr<Activity> make_sdp_activity(Workshop& workshop);
std::unique_ptr<Activity> make_search_activity(Workshop& workshop);

/// With real weights, a component counts as finished under this relative gap.
inline constexpr double kFinishedGap = 1e-9;

}  // namespace thetaset
