// When the schedule branches. Any activity that bounds a component may advise a vertex; the rule
// here weighs the gap against the size, whichever bound it is.
//
// A branch refines the component, so the tree of a run's components is its search tree. Each child
// is reduced and split, starts from its parent's set and solvers, and gets all the activities.
// frontier.hpp chooses the nodes.

#pragma once

#include <optional>

#include "pipeline/engine/schedule/job.hpp"

namespace thetaset {

/// The vertex to branch on, if a branch promises more than further work on the component itself.
std::optional<Vertex> branching_vertex(const Job& job);

/// Branches, and lets the job's activities hand their states down to the children.
void branch_with_warm_children(const Job& job, Vertex vertex, const Budget& budget);

}  // namespace thetaset
