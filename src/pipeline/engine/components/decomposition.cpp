#include "pipeline/engine/components/decomposition.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "support/threads.hpp"

namespace thetaset {

Decomposition::Decomposition(Kernel kernel, const Lineage& lineage, const Budget& budget)
    : unit_(lineage.unit), kernel_(std::move(kernel)), size_(size_of(kernel_.graph)) {
  std::vector<Subgraph> parts =
      split_into_components(std::exchange(kernel_.graph, {}), budget.threads());
  const std::vector<Units> weights = std::exchange(kernel_.weights, {});
  owned_.resize(parts.size());
  std::vector<double> sizes;
  sizes.reserve(parts.size());
  for (const Subgraph& part : parts) sizes.push_back(size_of(part.graph));
  share_by_size(sizes, budget.threads(), [&](std::size_t i, int threads) {
    Lineage own = lineage;
    own.id += i;
    own.may_reduce_further = kernel_.was_cut_short;
    own.failure_probability /= static_cast<double>(parts.size());
    owned_[i] = std::make_unique<Component>(i, std::move(parts[i]), weights, own,
                                            budget.with_threads(threads));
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

void Decomposition::for_each_descendant(const std::function<void(Component&)>& visit) const {
  for (Component* component : components_) {
    visit(*component);
    for (const Case& each : component->cases()) each.parts->for_each_descendant(visit);
  }
}

void Decomposition::offer_set(std::span<const Vertex> set) {
  std::vector<bool> chosen(kernel_.vertices.size());
  for (const Vertex v : kernel_.project(set)) chosen[v] = true;
  for (Component* component : components_) {
    std::vector<Vertex> part;
    for (Vertex v = 0; v < component->graph().vertex_count(); ++v) {
      if (chosen[component->vertices()[v]]) part.push_back(v);
    }
    component->offer_set(std::move(part));
  }
}

std::vector<Vertex> Decomposition::lift(std::vector<Vertex> (Component::*set_of)() const) const {
  std::vector<Vertex> set;
  for (const Component* component : components_) {
    for (const Vertex v : (component->*set_of)()) set.push_back(component->vertices()[v]);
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

Proof Decomposition::strength() const {
  Proof weakest = Proof::combinatorial;
  for (const Component* component : components_) weakest = std::max(weakest, component->strength());
  return weakest;
}

ProofNode Decomposition::proof() const {
  std::vector<ProofNode> parts;
  parts.reserve(components_.size());
  for (const Component* component : components_) parts.push_back(component->proof());
  return reduce_and_split(kernel_.steps, std::move(parts));
}

}  // namespace thetaset
