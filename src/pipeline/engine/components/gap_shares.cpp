#include "pipeline/engine/components/gap_shares.hpp"

#include <algorithm>
#include <numeric>

namespace thetaset {
namespace {

// Shares that are all 0 become equal.
void scale_to_total(std::vector<double>& shares, double total) {
  const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) {
    share = sum > 0 ? total * (share / sum) : total / static_cast<double>(shares.size());
  }
}

std::vector<double> slack_of_patches(const Component& component, const PatchSolver& solver,
                                     const PatchBound& bound) {
  const PatchSystem& system = *bound.system;
  const std::vector<double> shares = bound.state(solver.weights()).shares;
  std::vector<bool> chosen(component.graph().vertex_count());
  for (const Vertex v : component.set()) chosen[v] = true;

  std::vector<double> by_vertex(chosen.size());
  std::vector<double> scratch;
  for (std::size_t p = 0; p < system.size(); ++p) {
    const auto patch = system.patches[p];
    const auto own = std::span(shares).subspan(system.patches.start(p), patch.size());
    double slack = longest_path(*system.diagrams[p], own, scratch);
    for (std::size_t k = 0; k < patch.size(); ++k) slack -= chosen[patch[k]] ? own[k] : 0;
    const double each = std::max(slack, 0.0) / static_cast<double>(patch.size());
    for (const Vertex v : patch) by_vertex[v] += each;
  }
  return by_vertex;
}

std::vector<double> gap_of_parts(const Decomposition& parts, const PatchBounds& patches);

// In proportion only. It follows the proof that gives the component's bound.
std::vector<double> gap_profile(const Component& component, const PatchBounds& patches) {
  if (const PatchSolver* solver = patches.solver_if_any(component)) {
    const std::optional<PatchBound>& best = solver->best();
    if (best && component.rounded_bound(best->value) == component.bound()) {
      return slack_of_patches(component, *solver, *best);
    }
  }
  std::vector<double> profile(component.graph().vertex_count());
  if (component.cases().empty()) return profile;
  const Case& highest = *std::ranges::max_element(component.cases(), {}, &Case::bound);
  if (component.rounded_bound(highest.bound()) != component.bound()) return profile;
  const std::vector<double> within = gap_of_parts(*highest.parts, patches);
  for (std::size_t v = 0; v < within.size(); ++v) profile[highest.vertices[v]] = within[v];
  return profile;
}

// In units.
std::vector<double> gap_of_parts(const Decomposition& parts, const PatchBounds& patches) {
  std::vector<double> shares(parts.kernel().original_count);
  const std::vector<Vertex> origins = parts.kernel().origins();
  for (const Component* component : parts.components()) {
    if (component->is_solved()) continue;
    std::vector<double> own = gap_profile(*component, patches);
    scale_to_total(own, static_cast<double>(component->bound() - component->weight()));
    for (std::size_t v = 0; v < own.size(); ++v) {
      shares[origins[component->vertices()[v]]] += own[v];
    }
  }
  return shares;
}

}  // namespace

std::vector<double> gap_shares(const Decomposition& parts, const PatchBounds& patches, double gap) {
  std::vector<double> shares = gap_of_parts(parts, patches);
  scale_to_total(shares, gap);
  return shares;
}

}  // namespace thetaset
