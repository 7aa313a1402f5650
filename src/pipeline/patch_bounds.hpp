// The patches as a source of bounds: one solver for each component that needs one. The schedule,
// --method patches and the checkpoint share these solvers.

#pragma once

#include <string>
#include <vector>

#include "patches/patch_solver.hpp"
#include "pipeline/decomposition.hpp"
#include "pipeline/per_component.hpp"

namespace thetaset {

class PatchBounds {
 public:
  explicit PatchBounds(std::uint64_t seed) : seed_(seed) {}

  /// Made at the first call.
  PatchSolver& solver(const Component& component);
  PatchSolver* solver_if_any(const Component& component) const { return solvers_.find(component); }

  /// Advances the present generation by a short piece, and offers the component its bound.
  /// A bound of `cutoff` is low enough.
  void advance(Component& component, Units cutoff, double work_left, const Budget& budget);
  /// Goes on from a checkpoint, whose bound is proved again.
  void resume(Component& component, const SavedPatches& saved, const Budget& budget);

  /// What memory has cost the solvers of these components.
  std::vector<std::string> warnings(const Decomposition& parts) const;

 private:
  void publish(Component& component);

  std::uint64_t seed_;
  PerComponent<PatchSolver> solvers_;
};

/// Solves the component with a single patch, if one of at most `most_nodes` nodes holds it all.
/// Returns the work done.
double close_if_narrow(Component& component, std::size_t most_nodes, const Budget& budget);

}  // namespace thetaset
