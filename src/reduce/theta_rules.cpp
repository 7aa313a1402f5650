// The local rules that keep θ as well as α.
//
// The reasons below speak of stable sets. They carry over to the SDP, whose x also adds up to at
// most 1 on each clique.

#include <algorithm>
#include <bit>

#include "reduce/reducer.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// One call must stay short on a large near-clique; its vertex has been touched, and comes again.
constexpr std::size_t kMostDroppedAtOnce = 64;
// The slots that a twin's look-up tries. With the table half full, nearly every vertex gets one.
constexpr std::size_t kProbes = 8;

}  // namespace

bool Reducer::adjacent_to_all(Vertex v, std::span<const Vertex> others) {
  return std::ranges::all_of(others, [&](Vertex u) { return u == v || graph_.adjacent(v, u); });
}

bool Reducer::is_clique(std::span<const Vertex> vertices) {
  for (std::size_t i = 1; i < vertices.size(); ++i) {
    if (!adjacent_to_all(vertices[i], vertices.first(i))) return false;
  }
  return true;
}

// If N(v) is a clique, a maximal set holds exactly one vertex of N[v]. So subtracting w_v from all
// of N[v] lowers every maximal set by w_v, and leaves v with nothing.
void Reducer::transfer_weight(Vertex v) {
  const Units weight = graph_.weight(v);
  const auto& neighbors = copy_neighbors(v);
  log(StepKind::simplicial, {v}, neighbors);
  kernel_.offset += weight;
  graph_.remove(v);
  for (const Vertex u : neighbors) graph_.set_weight(u, graph_.weight(u) - weight);
}

void Reducer::take(Vertex v) {
  THETASET_ASSERT(graph_.alive(v));
  kernel_.offset += graph_.weight(v);
  for (const Vertex u : copy_neighbors(v)) graph_.remove(u);
  graph_.remove(v);
}

void Reducer::take_crown(std::span<const Vertex> crown, std::span<const Vertex> pairs,
                         std::span<const Units> flows) {
  THETASET_ASSERT(pairs.size() == 2 * flows.size());
  if (!pairs.empty()) log(StepKind::crown, pairs);
  kernel_.steps.flows.insert(kernel_.steps.flows.end(), flows.begin(), flows.end());
  for (std::size_t i = 0; i < pairs.size(); i += 2) {
    if (graph_.alive(pairs[i])) take(pairs[i]);
  }
  // Those that sent no flow are isolated now.
  for (const Vertex v : crown) {
    if (graph_.alive(v)) transfer_weight(v);
  }
}

// The case of the simplicial rule that changes no weight: the neighbour, if any, leaves too.
bool Reducer::try_optimal_leaf(Vertex v) {
  if (graph_.degree(v) > 1) return false;
  if (graph_.degree(v) == 1 && graph_.weight(graph_.neighbors(v)[0]) > graph_.weight(v)) {
    return false;
  }
  transfer_weight(v);
  return true;
}

bool Reducer::try_simplicial(Vertex v) {
  const auto neighbors = graph_.neighbors(v);
  const auto has_room = [&](Vertex u) { return graph_.degree(u) >= graph_.degree(v); };
  if (!std::ranges::all_of(neighbors, has_room) || !is_clique(neighbors)) return false;
  transfer_weight(v);
  return true;
}

// Cut N(v) into cliques. A set holds at most one vertex of each, so if their heaviest vertices
// together weigh at most w_v, then v can replace whatever a set holds of N(v).
bool Reducer::try_heavy(Vertex v) {
  Units spare = graph_.weight(v);
  const auto is_lighter = [&](Vertex u) { return graph_.weight(u) < spare; };
  // A neighbour as heavy as v would leave room for one clique only: the simplicial rule's case.
  if (!std::ranges::all_of(graph_.neighbors(v), is_lighter)) return false;
  auto& uncovered = copy_neighbors(v);
  std::ranges::sort(uncovered, {}, [&](Vertex u) { return std::pair(-graph_.weight(u), u); });
  // Maximal cliques, heaviest vertex first, so a reader of the list finds the same ones.
  listed_.assign(1, v);
  while (!uncovered.empty()) {
    spare -= graph_.weight(uncovered.front());
    if (spare < 0) return false;
    const std::size_t clique_start = listed_.size();
    std::size_t kept = 0;
    for (const Vertex u : uncovered) {
      if (adjacent_to_all(u, std::span(listed_).subspan(clique_start))) {
        listed_.push_back(u);
      } else {
        uncovered[kept++] = u;
      }
    }
    uncovered.resize(kept);
  }
  log(StepKind::heavy, listed_);
  take(v);
  return true;
}

// If N[u] ⊆ N[v] and w_u ≥ w_v, then u can replace v in any set.
bool Reducer::try_domination(Vertex u) {
  const std::size_t steps_before = step_count();
  auto& neighbors = copy_neighbors(u);
  for (std::size_t i = 0; i < neighbors.size();) {
    const Vertex v = neighbors[i];
    if (graph_.degree(v) < graph_.degree(u) || graph_.weight(v) > graph_.weight(u) ||
        !adjacent_to_all(v, neighbors)) {
      ++i;
      continue;
    }
    log(StepKind::domination, {v, u});
    graph_.remove(v);
    neighbors[i] = neighbors.back();
    neighbors.pop_back();
    if (step_count() - steps_before == kMostDroppedAtOnce) break;
  }
  return step_count() > steps_before;
}

// If N(u) = N(v), a maximal set holds both or neither, so u can carry the weight of both. Equal
// hashes only suggest a twin; the neighbours are then compared.
bool Reducer::try_twin(Vertex v) {
  constexpr Vertex kEmpty = -1;
  if (twin_table_.empty()) twin_table_.assign(std::bit_ceil(2U * graph_.size() + kProbes), kEmpty);
  const std::size_t mask = twin_table_.size() - 1;
  const std::uint64_t hash = graph_.neighborhood_hash(v);
  std::size_t free_slot = hash & mask;
  for (std::size_t probe = kProbes; probe-- > 0;) {
    const std::size_t slot = (hash + probe) & mask;
    const Vertex u = twin_table_[slot];
    if (u == kEmpty || u == v || !graph_.alive(u) ||
        ((slot - graph_.neighborhood_hash(u)) & mask) >= kProbes) {
      free_slot = slot;
    } else if (graph_.neighborhood_hash(u) == hash && graph_.degree(u) == graph_.degree(v) &&
               !graph_.adjacent(u, v) && adjacent_to_all(u, graph_.neighbors(v))) {
      log(StepKind::twin, {v, u});
      graph_.set_weight(u, graph_.weight(u) + graph_.weight(v));
      graph_.remove(v);
      return true;
    }
  }
  twin_table_[free_slot] = v;
  return false;
}

}  // namespace thetaset
