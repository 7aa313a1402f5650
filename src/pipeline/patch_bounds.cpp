#include "pipeline/patch_bounds.hpp"

#include <algorithm>

#include "arithmetic/random.hpp"
#include "patches/narrow_graph.hpp"

namespace thetaset {

PatchSolver& PatchBounds::solver(const Component& component) {
  if (PatchSolver* solver = solvers_.find(component)) return *solver;
  return solvers_.put(component,
                      std::make_unique<PatchSolver>(component.graph(), component.weights(),
                                                    derive_seed(seed_, component.lineage().id)));
}

void PatchBounds::advance(Component& component, Units cutoff, double work_left,
                          const Budget& budget) {
  const PatchSolver::Goal goal{component.rounded_bound(cutoff) + component.weight_step() - 1,
                               component.bound(), work_left};
  solver(component).advance(goal, budget);
  publish(component);
}

void PatchBounds::resume(Component& component, const SavedPatches& saved, const Budget& budget) {
  if (solver(component).resume(saved, budget)) publish(component);
}

void PatchBounds::publish(Component& component) {
  if (const std::optional<PatchBound>& best = solver(component).best()) {
    component.offer_bound(best->value, Proof::search, [&] { return ProofNode{best->cover()}; });
  }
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

double close_if_narrow(Component& component, std::size_t most_nodes, const Budget& budget) {
  constexpr std::size_t kBytesPerNode = 40;  // With its open arcs, and its exact value.
  if (budget.expired()) return 0;
  most_nodes = std::min<std::size_t>(most_nodes, budget.memory() / kBytesPerNode);
  double work = 0;
  auto solution = solve_if_narrow(component.graph(), component.weights(), most_nodes, work);
  if (!solution) return work;
  component.offer_set(std::move(solution->set));
  component.offer_bound(component.weight(), Proof::search,
                        [&] { return ProofNode{std::move(solution->cover)}; });
  return work;
}

}  // namespace thetaset
