#include "pipeline/engine/components/patch_bounds.hpp"

#include "arithmetic/random.hpp"

namespace thetaset {

PatchSolver& PatchBounds::solver(const Component& component) {
  if (PatchSolver* solver = solvers_.find(component)) return *solver;
  return solvers_.put(component,
                      std::make_unique<PatchSolver>(component.graph(), component.weights(),
                                                    derive_seed(seed_, component.lineage().id)));
}

void PatchBounds::resume(Component& component, const SavedPatches& saved, const Budget& budget) {
  if (!solver(component).resume(saved, budget)) return;
  const PatchBound& best = *solver(component).best();
  component.offer_bound(best.value, Proof::search, [&] { return ProofNode{best.cover()}; });
}

std::vector<std::string> PatchBounds::warnings(const Decomposition& parts) const {
  bool lacked_memory = false;
  parts.for_each_descendant([&](const Component& component) {
    const PatchSolver* solver = solver_if_any(component);
    lacked_memory = lacked_memory || (solver != nullptr && solver->lacked_memory());
  });
  if (!lacked_memory) return {};
  return {"memory kept the patches from growing, so more of it may give a lower bound"};
}

}  // namespace thetaset
