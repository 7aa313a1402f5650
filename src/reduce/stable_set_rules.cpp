// The rules that keep α but may change θ, and so serve solve() alone: folds, funnels and unconfined
// vertices.
//
// Folds and funnels do not decide a vertex. They put the decision off, by building a smaller graph
// whose best set tells Kernel::lift() which way to go.

#include <algorithm>

#include "reduce/reducer.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// Keeps folds and funnels next to hubs from copying a long row again and again.
constexpr std::int64_t kMostCopiedArcs = 1024;
// A light fold adds edges; it pays only if a neighbour is left with degree 2 or less.
constexpr Vertex kLightFoldNeighborDegree = 3;
constexpr std::int64_t kMostLightFoldArcs = 16;
// A funnel may add this many more edges than it removes. More makes the kernel's SDP dearer.
constexpr std::int64_t kMostFunnelGrowth = 4;
// Refutations that need a larger neighbourhood, or a hub's whole row, are rare.
constexpr std::size_t kMostConfinedRegion = 128;
constexpr Vertex kMostChildDegree = 256;

}  // namespace

// Let N(v) be stable. The choice is between v and the neighbours that the rest of a set leaves
// free. So w_v is gained in any case, and a new vertex, adjacent to all that N(v) is adjacent to,
// stands for the further gain of taking all of N(v).
// With a' = max(w_a − w_v, 0) left on each neighbour a, the new vertex gets w(N(v)) − w_v − Σ a'.
void Reducer::fold(Vertex v) {
  const Units weight = graph_.weight(v);
  auto& neighbors = copy_neighbors(v);
  log(StepKind::fold, {v}, neighbors);
  kernel_.offset += weight;
  ++kernel_.made_count;
  graph_.remove(v);
  Units folded_weight = -weight;
  listed_.clear();
  for (const Vertex a : neighbors) {
    folded_weight += std::min(graph_.weight(a), weight);
    for (const Vertex x : graph_.neighbors(a)) listed_.push_back(x);
    graph_.set_weight(a, graph_.weight(a) - weight);
  }
  const Vertex folded = graph_.add_vertex(folded_weight);
  THETASET_ASSERT(folded == kernel_.original_count + kernel_.made_count - 1);
  for (const Vertex x : listed_) graph_.connect(folded, x);
}

// Only all of N(v) together outweighs v, so the new vertex is the only one that stays.
bool Reducer::try_fold(Vertex v) {
  if (graph_.degree(v) < 2) return false;
  const auto neighbors = graph_.neighbors(v);
  Units total = 0;
  Units least = graph_.weight(neighbors[0]);
  std::int64_t arcs = 0;
  for (const Vertex a : neighbors) {
    if (graph_.is_border(a)) return false;
    total += graph_.weight(a);
    least = std::min(least, graph_.weight(a));
    arcs += graph_.degree(a);
  }
  const Units weight = graph_.weight(v);
  if (total <= weight || total - least > weight || arcs > kMostCopiedArcs) return false;
  for (std::size_t i = 1; i < neighbors.size(); ++i) {
    const auto is_adjacent = [&](Vertex a) { return graph_.adjacent(a, neighbors[i]); };
    if (std::ranges::any_of(neighbors.first(i), is_adjacent)) return false;
  }
  fold(v);
  return true;
}

// Here the neighbours keep some weight, so the graph need not shrink until other rules follow.
bool Reducer::try_light_fold(Vertex v) {
  if (graph_.degree(v) != 2) return false;
  const Vertex a = graph_.neighbors(v)[0];
  const Vertex b = graph_.neighbors(v)[1];
  if (std::min(graph_.weight(a), graph_.weight(b)) < graph_.weight(v) ||
      std::min(graph_.degree(a), graph_.degree(b)) > kLightFoldNeighborDegree ||
      graph_.degree(a) + graph_.degree(b) > kMostLightFoldArcs || graph_.adjacent(a, b) ||
      graph_.is_border(a) || graph_.is_border(b)) {
    return false;
  }
  fold(v);
  return true;
}

bool Reducer::try_funnel(Vertex v) {
  // The outlet is an end of every missing edge of N(v), so of the first one.
  const auto neighbors = graph_.neighbors(v);
  for (std::size_t i = 1; i < neighbors.size(); ++i) {
    for (Vertex a : neighbors.first(i)) {
      Vertex b = neighbors[i];
      if (graph_.adjacent(a, b)) continue;
      if (graph_.degree(a) > graph_.degree(b)) std::swap(a, b);
      return try_funnel_to(v, a) || try_funnel_to(v, b);
    }
  }
  return false;
}

// Let C = N(v) − u be a clique with no vertex heavier than v; u is the outlet. Since v can replace
// a lone c of C, a set needs c only together with u. So w_v is gained, v leaves, and each c that is
// not adjacent to u is joined to N(u), which makes it free only when u is.
bool Reducer::try_funnel_to(Vertex v, Vertex u) {
  const Units weight = graph_.weight(v);
  auto& clique = copy_neighbors(v);
  std::erase(clique, u);
  const auto is_no_heavier = [&](Vertex c) { return graph_.weight(c) <= weight; };
  if (graph_.degree(u) > kMostCopiedArcs || graph_.is_border(u) ||
      !std::ranges::all_of(clique, is_no_heavier) || !is_clique(clique)) {
    return false;
  }
  const Units outlet_weight = graph_.weight(u);
  const auto outlet_row = graph_.neighbors(u);
  listed_.assign(outlet_row.begin(), outlet_row.end());
  std::erase(listed_, v);
  std::int64_t growth = -graph_.degree(v) - (outlet_weight <= weight ? std::ssize(listed_) : 0);
  for (const Vertex c : clique) {
    if (graph_.adjacent(c, u)) continue;
    for (const Vertex x : listed_) {
      if (!graph_.adjacent(c, x) && ++growth > kMostFunnelGrowth) return false;
    }
  }

  log(StepKind::funnel, {v, u}, clique);
  kernel_.offset += weight;
  graph_.remove(v);
  const Units loss = std::max<Units>(weight - outlet_weight, 0);
  for (const Vertex c : clique) {
    graph_.set_weight(c, graph_.adjacent(c, u) ? 0 : graph_.weight(c) - loss);
  }
  for (const Vertex c : clique) {
    for (const Vertex x : listed_) {
      if (graph_.alive(c) && graph_.alive(x)) graph_.connect(c, x);
    }
  }
  graph_.set_weight(u, outlet_weight - weight);
  return true;
}

void Reducer::confine(Vertex v) {
  if (places_[v] == Place::outside) placed_.push_back(v);
  places_[v] = Place::confined;
  for (const Vertex u : graph_.neighbors(v)) {
    if (places_[u] != Place::outside) continue;
    places_[u] = Place::boundary;
    placed_.push_back(u);
  }
}

// Putting u into an optimal set that holds S evicts inner = N(u) ∩ S and at most outer =
// N(u) − N[S]. That must lose weight, or else not every optimal set would hold S.
Reducer::Child Reducer::examine_child(Vertex u) {
  if (places_[u] != Place::boundary || graph_.degree(u) > kMostChildDegree || graph_.is_border(u)) {
    return Child::useless;
  }
  inner_.clear();
  outer_.clear();
  Units spare = graph_.weight(u);
  Units least_outer = 0;
  for (const Vertex x : graph_.neighbors(u)) {
    if (places_[x] == Place::boundary) continue;
    const Units weight = graph_.weight(x);
    spare -= weight;
    if (places_[x] == Place::confined) {
      inner_.push_back(x);
    } else {
      least_outer = outer_.empty() ? weight : std::min(least_outer, weight);
      outer_.push_back(x);
    }
    if (outer_.size() > 1 && spare + least_outer < 0) return Child::useless;
  }
  if (spare >= 0) return Child::refutes;
  return spare + least_outer >= 0 ? Child::extends : Child::useless;
}

// Suppose that every best set holds S = {v}. Each child then either forces more vertices into S, or
// can be swapped in at no loss. The latter refutes the supposition, so some best set avoids v.
bool Reducer::try_unconfined(Vertex v) {
  places_.resize(graph_.size(), Place::outside);
  for (const Vertex x : placed_) places_[x] = Place::outside;
  placed_.clear();
  listed_.assign(1, v);
  swaps_.clear();
  const auto record_swap = [&](Vertex u) {
    listed_.push_back(u);
    for (const auto* side : {&inner_, &outer_}) {
      swaps_.push_back(static_cast<Vertex>(side->size()));
      swaps_.insert(swaps_.end(), side->begin(), side->end());
    }
  };
  confine(v);
  while (placed_.size() <= kMostConfinedRegion) {
    Vertex extender = -1;
    for (const Vertex u : placed_) {
      const Child child = examine_child(u);
      if (child == Child::extends && extender < 0) extender = u;
      if (child != Child::refutes) continue;
      record_swap(u);
      log(StepKind::unconfined, listed_, swaps_);
      graph_.remove(v);
      return true;
    }
    if (extender < 0) return false;
    examine_child(extender);
    record_swap(extender);
    for (const Vertex x : outer_) {
      if (graph_.degree(x) > kMostChildDegree || graph_.is_border(x)) return false;
      confine(x);
    }
  }
  return false;
}

}  // namespace thetaset
