#include "pipeline/component.hpp"

#include <algorithm>

#include "arithmetic/random.hpp"
#include "graph/stable_set.hpp"
#include "pipeline/decomposition.hpp"
#include "solver/cover/greedy_cover.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

Subgraph in_order(Subgraph part, std::span<const Vertex> order) {
  if (order.empty()) return part;
  return {induced_subgraph(part.graph, {order.begin(), order.end()}).graph,
          gather(part.vertices, order)};
}

}  // namespace

Component::Component(std::size_t index, Subgraph part, std::span<const Units> kernel_weights,
                     const Lineage& lineage, const Budget& budget)
    : index_(index),
      lineage_(lineage),
      order_(better_order(part.graph)),
      part_(in_order(std::move(part), order_)),
      weights_(gather(kernel_weights, part_.vertices)) {
  weight_step_ = granularity(weights_);
  CliqueCover cover = greedy_cover(graph(), weights_, budget);
  first_bound_.value = cover.total();
  if (lineage_.keeps_proofs) {
    first_bound_.proof = std::make_shared<const ProofNode>(ProofNode{std::move(cover)});
  }
  bound_ = first_bound_;
  bound_.value = rounded_bound(bound_.value);
  replace_set(make_maximal(graph()));
}

Component::~Component() = default;

Renumbering Component::stored_numbering() const { return {graph(), positions_in(order_)}; }

bool Component::is_clique() const {
  const std::int64_t n = graph().vertex_count();
  return graph().edge_count() == n * (n - 1) / 2;
}

std::vector<Vertex> Component::set() const {
  return refinement_ && refinement_->weight() > weight_ ? refinement_->lifted_set() : set_;
}

Units Component::weight() const {
  return refinement_ ? std::max(weight_, refinement_->weight()) : weight_;
}

void Component::offer_set(std::vector<Vertex> set) {
  if (refinement_) refinement_->offer_set(set);
  if (sum_over(weights_, set) > weight_) replace_set(std::move(set));
}

void Component::replace_set(std::vector<Vertex> set) {
  THETASET_ASSERT(!find_conflict(graph(), set));
  const Units new_weight = sum_over(weights_, set);
  if (new_weight < weight_) replaced_set_ = heaviest_set();
  set_ = std::move(set);
  weight_ = new_weight;
  rounded_weight_ = weight_of(graph(), set_);
}

std::vector<Vertex> Component::heaviest_set() const {
  return sum_over(weights_, replaced_set_) > weight() ? replaced_set_ : set();
}

// stable_set_bound(), without its passes over the weights.
Units Component::rounded_bound(Units value) const { return value - value % weight_step_; }

void Component::offer_bound(Units value, Proof strength,
                            const std::function<ProofNode()>& write_proof) {
  value = rounded_bound(value);
  THETASET_ASSERT(value >= weight());
  if (std::pair(value, strength) >= std::pair(bound_.value, bound_.strength)) return;
  bound_ = {value, strength};
  if (lineage_.keeps_proofs) bound_.proof = std::make_shared<const ProofNode>(write_proof());
}

bool Component::is_bounded_by_parts() const {
  return refinement_ && refinement_->bound() < bound_.value;
}

Units Component::bound() const {
  return refinement_ ? std::min(bound_.value, refinement_->bound()) : bound_.value;
}

Proof Component::strength() const {
  return is_bounded_by_parts() ? refinement_->strength() : bound_.strength;
}

void Component::refine(Kernel kernel, const Budget& budget) {
  THETASET_ASSERT(!refinement_ && kernel.original_count == graph().vertex_count());
  // The parts share a quarter of its chance to fail, so all below it take at most a third of that.
  const Lineage below{unit(), lineage_.keeps_proofs, derive_seed(lineage_.id, 0),
                      lineage_.depth + 1, lineage_.failure_probability / 4};
  refinement_ = std::make_unique<Decomposition>(std::move(kernel), below, budget);
  refinement_->offer_set(set_);
}

ProofNode Component::proof() const {
  THETASET_ASSERT(lineage_.keeps_proofs);
  return in_kernel_order(is_bounded_by_parts() ? refinement_->proof() : *bound_.proof);
}

ProofNode Component::in_kernel_order(ProofNode proof) const {
  if (order_.empty()) return proof;
  return node_above(Reordering{order_}, std::move(proof));
}

}  // namespace thetaset
