#include "pipeline/engine/schedule/open_component.hpp"

#include "patches/ball_grower.hpp"

namespace thetaset {
namespace {

// Random graphs are under 0.06, unions of planar graphs under 0.2, and spatial meshes near 0.5.
constexpr double kLeastLocality = 0.35;

}  // namespace

OpenComponent::OpenComponent(const SolveContext& run_context, const Component& own)
    : context(run_context), component(own), is_local(locality(own.graph()) >= kLeastLocality) {}

bool OpenComponent::is_near_its_end() const {
  // Predictions and machines vary, so one that looks this much too long still counts.
  constexpr double kOptimism = 1.5;
  return work_to_finish <=
         (context.options.time_limit ? kOptimism * context.work_left : kLongestWait);
}

bool OpenComponent::may_narrow(double bounds_work) const {
  // A search that will finish within so many times the work of the bound is left to do so.
  constexpr double kNarrowingOverhead = 20;
  // Each level of the tree is four nodes of the proof.
  constexpr int kDeepestLevel = 100;
  return work_to_finish >= kNarrowingOverhead * bounds_work &&
         component.lineage().depth < kDeepestLevel;
}

bool OpenComponent::is_racing_the_clock() const {
  constexpr double kComfortableShare = 0.3;
  return context.options.time_limit && is_near_its_end() &&
         work_to_finish >= kComfortableShare * context.work_left;
}

}  // namespace thetaset
