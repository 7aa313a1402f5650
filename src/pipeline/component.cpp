#include "pipeline/component.hpp"

#include <algorithm>

#include "arithmetic/directed.hpp"
#include "graph/stable_set.hpp"
#include "solver/cover/greedy_cover.hpp"
#include "solver/search/search.hpp"

namespace thetaset {

namespace {

// Leaves the inverse of the new order in `way_back`, if there is one.
Subgraph in_better_order(Subgraph part, std::vector<Vertex>& way_back) {
  std::vector<Vertex> order = better_order(part.graph);
  if (order.empty()) return part;
  way_back = positions_in(order);
  return {induced_subgraph(part.graph, order).graph, gather(part.vertices, order)};
}

CliqueCover carried(const CliqueCover& cover, const Renumbering& numbering) {
  CliqueCover moved{.amounts = cover.amounts};
  for (std::size_t k = 0; k < cover.cliques.size(); ++k) {
    const std::vector<Vertex> clique(cover.cliques[k].begin(), cover.cliques[k].end());
    moved.cliques.push_back(numbering.carry(clique, Renumbering::Toward::renumbered));
  }
  return moved;
}

}  // namespace

Component::Component(std::size_t index, Subgraph part, std::span<const Units> kernel_weights,
                     const WeightUnit& unit, const SdpSettings& settings, const Budget& budget)
    : index_(index),
      part_(in_better_order(std::move(part), stored_order_)),
      weights_(gather(kernel_weights, part_.vertices)),
      settings_(settings),
      cover_(greedy_cover(graph(), weights_, budget)),
      unit_(unit) {
  weight_step_ = granularity(weights_);
  cover_total_ = cover_.total();
  replace_set(make_maximal(graph()));
}

bool Component::is_clique() const {
  const std::int64_t n = graph().vertex_count();
  return graph().edge_count() == n * (n - 1) / 2;
}

void Component::offer_set(std::vector<Vertex> set) {
  if (sum_over(weights_, set) > weight_) replace_set(std::move(set));
}

void Component::replace_set(std::vector<Vertex> set) {
  const Units new_weight = sum_over(weights_, set);
  if (new_weight < weight_) replaced_set_ = heaviest_set();
  set_ = std::move(set);
  weight_ = new_weight;
  weight_value_ = weight_of(graph(), set_);
}

SdpSolver& Component::sdp() {
  if (!sdp_) sdp_ = std::make_unique<SdpSolver>(graph(), settings_);
  return *sdp_;
}

void Component::release_sdp() {
  if (sdp_) sdp_->release();
}

bool Component::close_by_search(std::optional<SearchTree> tree, bool certify) {
  if (certify && !tree) return false;
  searched_ = true;
  tree_ = std::move(tree);
  return true;
}

double Component::sdp_upper() const { return sdp_ ? sdp_->interval().upper() : kInfinity; }

// stable_set_bound(), without its passes over the weights.
Units Component::bound_from(double theta) const {
  const Units bound = std::min(cover_total_, unit_.units_down(theta));
  return bound - bound % weight_step_;
}

Units Component::bound() const { return searched_ ? weight_ : bound_from(sdp_upper()); }

Proof Component::bound_proof() const {
  if (bound() == bound_from(kInfinity)) return Proof::combinatorial;
  return searched_ ? Proof::search : sdp_->interval().method().proof;
}

Interval Component::theta() const {
  if (theta_from_sdp_) return {sdp_->interval().lower(), sdp_upper()};
  return {std::max(weight_value_, sdp_ ? sdp_->interval().lower() : 0),
          std::min(unit_.value_up(cover_total_), sdp_upper())};
}

Proof Component::theta_proof() const {
  if (!theta_from_sdp_ && unit_.value_up(cover_total_) <= sdp_upper()) return Proof::combinatorial;
  return sdp_->interval().method().proof;
}

ComponentProof Component::evidence(CertificateKind kind) const {
  static_assert(kMostSearchVertices <= kMostUnorderedVertices, "a tree would need renumbering");
  constexpr auto kStored = Renumbering::Toward::renumbered;
  ComponentProof proof = own_evidence(kind);
  const Renumbering stored = stored_numbering();
  if (!stored.changes()) return proof;
  if (auto* dual = std::get_if<DualProof>(&proof.upper)) {
    dual->dual = stored.carry(std::move(dual->dual), kStored);
  } else {
    proof.upper = carried(std::get<CliqueCover>(proof.upper), stored);
  }
  proof.factor = stored.carry(std::move(proof.factor), kStored);
  proof.set = stored.carry(std::move(proof.set), kStored);
  return proof;
}

ComponentProof Component::own_evidence(CertificateKind kind) const {
  ComponentProof evidence;
  const Proof proof = kind == CertificateKind::theta ? theta_proof() : bound_proof();
  if (proof == Proof::combinatorial) {
    evidence.upper = cover_;
  } else if (proof == Proof::search) {
    evidence.upper = tree_.value();
  } else {
    evidence.upper = DualProof{sdp_->interval().dual(), sdp_->interval().method()};
  }
  if (kind == CertificateKind::solve) return evidence;
  if (theta_from_sdp_ || theta().lower > weight_value_) {
    evidence.factor = sdp_->interval().primal();
  } else {
    evidence.set = set_;
  }
  return evidence;
}

}  // namespace thetaset
