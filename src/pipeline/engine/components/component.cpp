#include "pipeline/engine/components/component.hpp"

#include <algorithm>
#include <numeric>

#include "arithmetic/random.hpp"
#include "graph/stable_set.hpp"
#include "patches/ball_grower.hpp"
#include "pipeline/engine/components/decomposition.hpp"
#include "rounding/local_search/team_search.hpp"
#include "solver/cover/greedy_cover.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// A search through a large graph takes long, and on one thread. It is of no use on an expander, nor
// where the graph's own order already keeps neighbours within the cache.
bool is_worth_ordering(const Graph& graph) {
  constexpr Vertex kLeastLargeVertices = 200'000;
  constexpr double kMostExpanderLocality = 0.06;
  constexpr Vertex kCachedVertices = 10'000;
  constexpr std::int64_t kSamples = 1000;
  constexpr double kHarmlessScatteredShare = 0.05;
  if (graph.vertex_count() < kLeastLargeVertices) return true;
  double scattered = 0;
  for (std::int64_t k = 0; k < kSamples; ++k) {
    const auto v = static_cast<Vertex>(k * graph.vertex_count() / kSamples);
    const auto row = graph.neighbors(v);
    scattered += v - row.front() > kCachedVertices || row.back() - v > kCachedVertices ? 1 : 0;
  }
  return scattered > kHarmlessScatteredShare * kSamples && locality(graph) > kMostExpanderLocality;
}

std::vector<Vertex> order_for_the_cache(const Graph& graph, const Budget& budget) {
  // About eight times what ordering takes. A run with less time could not earn that back.
  constexpr double kLeastSecondsPerItem = 3e-7;
  const bool has_time = budget.remaining_seconds() > kLeastSecondsPerItem * size_of(graph);
  return has_time && is_worth_ordering(graph) ? better_order(graph, budget.threads())
                                              : std::vector<Vertex>();
}

Subgraph in_order(Subgraph part, std::span<const Vertex> order, int threads) {
  if (order.empty()) return part;
  return {induced_subgraph(part.graph, {order.begin(), order.end()}, threads).graph,
          gather(part.vertices, order)};
}

}  // namespace

Units Case::weight() const { return taken_weight + parts->weight(); }
Units Case::bound() const { return taken_weight + parts->bound(); }

std::vector<Vertex> Case::set() const {
  std::vector<Vertex> set = gather(vertices, parts->lifted_set());
  for (const Vertex v : taken) set.insert(std::ranges::upper_bound(set, v), v);
  return set;
}

Component::Component(std::size_t index, Subgraph part, std::span<const Units> kernel_weights,
                     const Lineage& lineage, const Budget& budget)
    : index_(index),
      lineage_(lineage),
      order_(order_for_the_cache(part.graph, budget)),
      part_(in_order(std::move(part), order_, budget.threads())),
      weights_(gather(kernel_weights, part_.vertices)) {
  weight_step_ = granularity(weights_);
  CliqueCover cover = greedy_cover(graph(), weights_, budget);
  cover_bound_.value = cover.total();
  if (lineage_.keeps_proofs) {
    cover_bound_.proof = std::make_shared<const ProofNode>(ProofNode{std::move(cover)});
  }
  bound_ = cover_bound_;
  bound_.value = rounded_bound(bound_.value);
  replace_set(greedy_set(graph(), budget.threads()));
}

Component::~Component() = default;

Renumbering Component::stored_numbering() const { return {graph(), positions_in(order_)}; }

bool Component::is_clique() const {
  const std::int64_t n = graph().vertex_count();
  return graph().edge_count() == n * (n - 1) / 2;
}

std::vector<Vertex> Component::set() const {
  const Units best = weight();
  return best == weight_ ? set_ : std::ranges::find(cases_, best, &Case::weight)->set();
}

Units Component::weight() const {
  Units best = weight_;
  for (const Case& each : cases_) best = std::max(best, each.weight());
  return best;
}

void Component::pass_down(const Case& to, std::span<const Vertex> set) const {
  std::vector<bool> chosen(graph().vertex_count());
  for (const Vertex v : set) chosen[v] = true;
  std::vector<Vertex> within;
  for (Vertex v = 0; v < std::ssize(to.vertices); ++v) {
    if (chosen[to.vertices[v]]) within.push_back(v);
  }
  to.parts->offer_set(within);
}

void Component::offer_set(std::vector<Vertex> set) {
  for (const Case& each : cases_) pass_down(each, set);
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

void Component::offer_cover(const CliqueCover& cover) {
  if (cover.total() >= cover_bound_.value) return;
  const auto write_proof = [&] { return ProofNode{cover}; };
  cover_bound_.value = cover.total();
  if (lineage_.keeps_proofs) cover_bound_.proof = std::make_shared<const ProofNode>(write_proof());
  offer_bound(cover_bound_.value, Proof::combinatorial, write_proof);
}

Units Component::bound_of_cases() const {
  Units largest = floor_;
  for (const Case& each : cases_) largest = std::max(largest, each.bound());
  return rounded_bound(largest);
}

Units Component::bound() const {
  return cases_.empty() ? bound_.value : std::min(bound_.value, bound_of_cases());
}

Proof Component::strength() const {
  if (!is_bounded_by_cases()) return bound_.strength;
  Proof weakest = rule_above_cases_ ? Proof::search : Proof::combinatorial;
  for (const Case& each : cases_) weakest = std::max(weakest, each.parts->strength());
  return weakest;
}

void Component::add_case(std::vector<Vertex> vertices, std::vector<Vertex> taken, Kernel kernel,
                         const Budget& budget) {
  // Its at most two cases share a quarter of its chance to fail, so all below it take at most a
  // third.
  const Lineage below{unit(), lineage_.keeps_proofs, derive_seed(lineage_.id, cases_.size()),
                      lineage_.depth + 1, lineage_.failure_probability / 8};
  const Units taken_weight = sum_over(weights_, taken);
  cases_.push_back({std::move(vertices), std::move(taken), taken_weight,
                    std::make_unique<Decomposition>(std::move(kernel), below, budget)});
  pass_down(cases_.back(), set_);
}

void Component::add_case(const Subgraph& part, std::vector<Vertex> taken, const Budget& budget) {
  add_case(part.vertices, std::move(taken),
           reduce_while_cheap(part.graph, gather(weights_, part.vertices), unit(), budget), budget);
}

void Component::refine(Kernel kernel, const Budget& budget) {
  THETASET_ASSERT(cases_.empty() && kernel.original_count == graph().vertex_count());
  std::vector<Vertex> all(graph().vertex_count());
  std::iota(all.begin(), all.end(), 0);
  add_case(std::move(all), {}, std::move(kernel), budget);
}

void Component::settle(SettledVertices settled, const Budget& budget) {
  THETASET_ASSERT(cases_.empty());
  add_case(subgraph_without(graph(), settled.settlement.discarded), {}, budget);
  rule_above_cases_ = std::move(settled.settlement);
  floor_ = settled.floor;
}

void Component::branch(Vertex v, const Budget& budget) {
  THETASET_ASSERT(cases_.empty());
  add_case(subgraph_beyond(graph(), v), {v}, budget);
  add_case(subgraph_without(graph(), {&v, 1}), {}, budget);
  rule_above_cases_ = Branch{v};
}

ProofNode Component::proof() const {
  THETASET_ASSERT(lineage_.keeps_proofs);
  if (!is_bounded_by_cases()) return in_kernel_order(*bound_.proof);
  if (!rule_above_cases_) return in_kernel_order(cases_[0].parts->proof());
  ProofNode node{*rule_above_cases_};
  for (const Case& each : cases_) node.children.push_back(each.parts->proof());
  return in_kernel_order(std::move(node));
}

ProofNode Component::in_kernel_order(ProofNode proof) const {
  if (order_.empty()) return proof;
  return node_above(Reordering{order_}, std::move(proof));
}

}  // namespace thetaset
