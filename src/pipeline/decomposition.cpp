#include "pipeline/decomposition.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "arithmetic/random.hpp"
#include "checker/totals.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// What the input, the steps, the components and their covers hold for each vertex and edge.
constexpr double kHeldBytesPerVertex = 150;
constexpr double kHeldBytesPerEdge = 20;
// The nominal seconds that all components together may spend on digits that were not asked for.
constexpr double kSpareWork = 0.5;

}  // namespace

double failure_probability_per_part(std::size_t component_count) {
  return kRunFailureProbability / 2 / static_cast<double>(component_count);
}

Decomposition::Decomposition(const Graph& graph, RuleSet rules, const ThetaOptions& options,
                             const Budget& budget)
    : unit_(graph),
      kernel_(reduce(graph, unit_, rules, budget)),
      kernel_size_(size_of(kernel_.graph)),
      held_bytes_(kHeldBytesPerVertex * graph.vertex_count() +
                  kHeldBytesPerEdge * static_cast<double>(graph.edge_count())) {
  std::vector<Subgraph> parts = split_into_components(kernel_.graph);
  owned_.resize(parts.size());
  run_tasks(parts.size(), budget.threads(), [&](std::size_t i) {
    const SdpSettings settings{options.solver, options.max_rank, derive_seed(options.seed, i),
                               failure_probability_per_part(parts.size()),
                               kSpareWork * size_of(parts[i].graph) / kernel_size_};
    owned_[i] = std::make_unique<Component>(i, std::move(parts[i]), kernel_.weights, unit_,
                                            settings, budget);
  });
  for (const auto& component : owned_) components_.push_back(component.get());
}

std::vector<Component*> Decomposition::components_where(
    const std::function<bool(Component&)>& wanted) const {
  std::vector<Component*> chosen;
  std::ranges::copy_if(components_, std::back_inserter(chosen),
                       [&](Component* component) { return wanted(*component); });
  return chosen;
}

std::uint64_t Decomposition::memory_for(const Component& component, std::size_t holders,
                                        const Budget& budget) const {
  constexpr double kPlenty = 1e18;
  const double spare = std::clamp(static_cast<double>(budget.memory()) - held_bytes_, 0.0, kPlenty);
  const double least_share =
      kSmallComponentShare * kMostSmallHolders / std::max(holders, kMostSmallHolders);
  return static_cast<std::uint64_t>(spare * std::max(component.size() / kernel_size_, least_share));
}

void Decomposition::work_on(std::vector<Component*> chosen, const Budget& budget,
                            const std::function<void(Component&, const Budget&)>& work,
                            std::size_t holders) const {
  std::ranges::stable_sort(chosen, std::greater(), &Component::size);
  double size_left = 0;
  for (const Component* component : chosen) size_left += component->size();

  // A component is large if it would keep the other threads waiting for long.
  std::span<Component*> rest = chosen;
  while (!rest.empty() && rest.front()->size() * budget.threads() > 1.5 * size_left) {
    work(*rest.front(), budget.with_memory(memory_for(*rest.front(), holders, budget)));
    size_left -= rest.front()->size();
    rest = rest.subspan(1);
  }
  const Budget serial = budget.with_threads(1);
  run_tasks(rest.size(), budget.threads(), [&](std::size_t i) {
    work(*rest[i], serial.with_memory(memory_for(*rest[i], holders, budget)));
  });
}

void Decomposition::offer_set(std::span<const Vertex> original_set) {
  std::vector<bool> chosen(kernel_.graph.vertex_count());
  for (const Vertex v : kernel_.project(original_set)) chosen[v] = true;
  for (Component* component : components_) {
    std::vector<Vertex> set;
    for (Vertex v = 0; v < component->graph().vertex_count(); ++v) {
      if (chosen[component->vertices()[v]]) set.push_back(v);
    }
    component->offer_set(std::move(set));
  }
}

std::vector<Vertex> Decomposition::lifted_set() const {
  std::vector<Vertex> set;
  for (const Component* component : components_) {
    for (const Vertex v : component->set()) set.push_back(component->vertices()[v]);
  }
  return kernel_.lift(set);
}

Units Decomposition::weight() const {
  Units total = kernel_.offset;
  for (const Component* component : components_) total += component->weight();
  return total;
}

Units Decomposition::bound() const {
  Units total = kernel_.offset;
  for (const Component* component : components_) total += component->bound();
  return total;
}

Interval Decomposition::theta() const {
  ThetaTotals totals(unit_, kernel_.offset, kernel_.excess);
  for (const Component* component : components_) {
    const Interval interval = component->theta();
    totals.add(interval.lower, interval.upper);
  }
  return {totals.lower(), totals.upper()};
}

Proof Decomposition::weakest_proof(CertificateKind kind) const {
  Proof weakest = Proof::combinatorial;
  for (const Component* component : components_) {
    weakest = std::max(weakest, kind == CertificateKind::theta ? component->theta_proof()
                                                               : component->bound_proof());
  }
  return weakest;
}

std::vector<std::string> Decomposition::warnings() const {
  std::optional<int> capped_rank;
  bool took_lanczos = false;
  for (const Component* component : components_) {
    const SdpSolver* sdp = component->sdp_if_any();
    if (sdp == nullptr) continue;
    if (sdp->ended() == ThetaStatus::memory_limit) capped_rank = sdp->rank();
    took_lanczos = took_lanczos || sdp->interval().prover().short_of_memory();
  }
  std::vector<std::string> warnings;
  if (capped_rank == 0) {
    warnings.emplace_back(
        "the SDP solver did not fit in memory, so a clique cover gives the bound");
  } else if (capped_rank) {
    warnings.push_back(fmt::format("memory held the SDP solver back, at rank {}", *capped_rank));
  }
  if (took_lanczos) {
    warnings.emplace_back(
        "the Cholesky factor did not fit in memory, so the randomised Lanczos proof was used");
  }
  return warnings;
}

CertificateData Decomposition::evidence(CertificateKind kind) const {
  CertificateData data{.kind = kind, .steps = kernel_.steps};
  for (const Component* component : components_) {
    data.components.push_back(component->evidence(kind));
  }
  return data;
}

}  // namespace thetaset
