#include "pipeline/anytime/activity.hpp"

#include "patches/ball_grower.hpp"

namespace thetaset {

bool OpenComponent::is_near_its_end() const {
  // Predictions and machines vary, so one that looks this much too long still counts.
  constexpr double kOptimism = 1.5;
  return work_to_finish <=
         (context.options.time_limit ? kOptimism * context.work_left : kLongestWait);
}

bool OpenComponent::is_racing_the_clock() const {
  constexpr double kComfortableShare = 0.3;
  return context.options.time_limit && is_near_its_end() &&
         work_to_finish >= kComfortableShare * context.work_left;
}

bool OpenComponent::is_local() const {
  // Random graphs are under 0.06, unions of planar graphs under 0.2, and spatial meshes near 0.5.
  constexpr double kLeastLocality = 0.35;
  if (!known_locality) known_locality = locality(component.graph());
  return *known_locality >= kLeastLocality;
}

bool OpenComponent::is_rounding_due() const {
  const PatchSolver* solver = context.run.patches().solver_if_any(component);
  return solver != nullptr && solver->cooled() && solver->generations() > rounded_generations;
}

bool OpenComponent::awaits_patches(int generations) const {
  const PatchSolver* solver = context.run.patches().solver_if_any(component);
  const bool are_to_come = solver == nullptr || !solver->has_ended();
  return rounded_generations < generations && are_to_come && is_local();
}

}  // namespace thetaset
