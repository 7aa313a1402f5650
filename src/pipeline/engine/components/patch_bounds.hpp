// The patches as a source of bounds: one solver for each component that needs one. The schedule and
// the checkpoint share these solvers.

#pragma once

#include <string>
#include <vector>

#include "patches/patch_solver.hpp"
#include "pipeline/engine/components/decomposition.hpp"
#include "pipeline/engine/components/per_component.hpp"

namespace thetaset {

class PatchBounds {
 public:
  explicit PatchBounds(std::uint64_t seed) : seed_(seed) {}

  /// Made at the first call.
  PatchSolver& solver(const Component& component);
  PatchSolver* solver_if_any(const Component& component) const { return solvers_.find(component); }

  /// Goes on from a checkpoint, whose bound is proved again.
  void resume(Component& component, const SavedPatches& saved, const Budget& budget);

  /// What memory has cost the solvers of these components.
  std::vector<std::string> warnings(const Decomposition& parts) const;

 private:
  std::uint64_t seed_;
  PerComponent<PatchSolver> solvers_;
};

}  // namespace thetaset
