// A graph as its reductions and the components that they leave. It carries sets between the graph
// and its components, and adds up their weights, bounds and proofs. A run has one for the whole
// graph, and each refined component has one of its own.

#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "pipeline/engine/components/component.hpp"
#include "reduce/reduce.hpp"

namespace thetaset {

class Decomposition {
 public:
  /// The components share the failure probability of `lineage`, and count their ids from its id.
  Decomposition(Kernel kernel, const Lineage& lineage, const Budget& budget);

  const WeightUnit& unit() const { return unit_; }
  const Kernel& kernel() const { return kernel_; }
  /// The vertices and edges of the kernel.
  double size() const { return size_; }
  /// In the order of the proof.
  std::span<Component* const> components() const { return components_; }
  std::vector<Component*> components_where(const std::function<bool(Component&)>& wanted) const;
  /// Calls `visit` on the components, each before those of its refinement.
  void for_each_descendant(const std::function<void(Component&)>& visit) const;

  /// Hands each component its part of a stable set of the graph.
  void offer_set(std::span<const Vertex> set);
  /// The components' sets as a stable set of the graph. It need not be maximal.
  std::vector<Vertex> lifted_set() const { return lift(&Component::set); }
  /// The same of the heaviest sets that they have ever had.
  std::vector<Vertex> heaviest_lifted_set() const { return lift(&Component::heaviest_set); }

  /// These are of the graph, so they include the kernel's offset.
  Units weight() const;
  Units bound() const;
  Proof strength() const;
  ProofNode proof() const;

 private:
  std::vector<Vertex> lift(std::vector<Vertex> (Component::*set_of)() const) const;

  WeightUnit unit_;
  Kernel kernel_;  // Without its graph, of which the components hold the parts.
  double size_;
  std::vector<std::unique_ptr<Component>> owned_;
  std::vector<Component*> components_;
};

}  // namespace thetaset
