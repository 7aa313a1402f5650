// The activities, and which of them each method of solve() runs.

#pragma once

#include "pipeline/engine/schedule/schedule.hpp"

namespace thetaset {

std::unique_ptr<Activity> make_team_search_activity(const OpenComponent& open);
std::unique_ptr<Activity> make_local_search_activity(const OpenComponent& open);
std::unique_ptr<Activity> make_dive_activity(const OpenComponent& open);
std::unique_ptr<Activity> make_vfa_activity(const OpenComponent& open);
std::unique_ptr<Activity> make_patch_activity(const OpenComponent& open);
std::unique_ptr<Activity> make_sdp_activity(const OpenComponent& open);
std::unique_ptr<Activity> make_search_activity(const OpenComponent& open);
std::unique_ptr<Activity> make_reduce_activity(const OpenComponent& open);
std::unique_ptr<Activity> make_struction_activity(const OpenComponent& open);
std::unique_ptr<Activity> make_tight_cover_activity(const OpenComponent& open);

/// Gives a component of few vertices a short exact search, which most often solves it.
void search_if_tiny(Component& component, const Budget& budget);

/// For Method::automatic and Method::patches.
Repertoire repertoire_for(const SolveOptions& options);

}  // namespace thetaset
