#include "checker/replay_struction.hpp"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <utility>
#include <vector>

#include "checker/rejection.hpp"
#include "checker/steps.hpp"

namespace thetaset {
namespace {

// A stable set of N(v): by how much it outweighs v, and one bit for each vertex that it blocks.
// The bits are those of N(v), in the listed order, and from the next word on, the outer vertices.
struct NeighborSet {
  Units gain = 0;
  std::vector<std::uint64_t> blocked;

  bool blocks(std::size_t bit) const { return (blocked[bit / 64] >> bit % 64 & 1) != 0; }
};

class KeptSets {
 public:
  KeptSets(ReplayGraph& graph, Vertex v, std::span<const Vertex> around)
      : first_outer_word_(around.size() / 64 + 1) {
    reject_unless(around.size() <= kMostStructionSets, "the neighbours have too many stable sets");
    // Each vertex that a set may block, with its bit, in increasing order.
    std::vector<std::pair<Vertex, std::size_t>> bits;
    for (const Vertex u : around) bits.emplace_back(u, bits.size());
    find_outer(graph, v, around);
    for (std::size_t k = 0; k < outer_.size(); ++k) bits.emplace_back(outer_[k], outer_bit(k));
    std::ranges::sort(bits);

    const NeighborSet empty{-graph.weight(v),
                            std::vector<std::uint64_t>(outer_bit(outer_.size()) / 64 + 1)};
    for (const Vertex u : around) {
      NeighborSet& single = singles_.emplace_back(graph.weight(u), empty.blocked);
      auto entry = bits.begin();
      for (const Vertex x : graph.neighbors(u)) {
        if (x == v) continue;
        while (entry->first != x) ++entry;
        single.blocked[entry->second / 64] |= std::uint64_t{1} << entry->second % 64;
      }
    }
    extend(empty, 0, 1);
  }

  const std::vector<NeighborSet>& kept() const { return kept_; }

  std::vector<Vertex> outer_neighbors(const NeighborSet& set) const {
    std::vector<Vertex> neighbors;
    neighbors.reserve(outer_.size() + kept_.size());
    for (std::size_t k = 0; k < outer_.size(); ++k) {
      if (set.blocks(outer_bit(k))) neighbors.push_back(outer_[k]);
    }
    return neighbors;
  }

 private:
  std::size_t outer_bit(std::size_t k) const { return 64 * first_outer_word_ + k; }

  void find_outer(ReplayGraph& graph, Vertex v, std::span<const Vertex> around) {
    std::vector<Vertex> reached{v};
    std::vector<Vertex> more;
    for (const Vertex u : around) {
      more.clear();
      std::ranges::set_union(reached, graph.neighbors(u), std::back_inserter(more));
      std::swap(reached, more);
      reject_unless(reached.size() <= kMostReachedVertices, "too many vertices lie near it");
    }
    std::ranges::set_difference(reached, graph.neighbors(v), std::back_inserter(outer_));
    std::erase(outer_, v);
  }

  // Offers each stable set that adds neighbours from the `first` on, before its own extensions.
  // `subsets` counts those of `set`, which will all be listed; so the recursion stays shallow.
  void extend(const NeighborSet& set, std::size_t first, std::size_t subsets) {
    NeighborSet larger;
    for (std::size_t next = first; next < singles_.size(); ++next) {
      if (set.blocks(next)) continue;
      reject_unless(++count_ <= kMostStructionSets && subsets <= kMostStructionSets,
                    "the neighbours have too many stable sets");
      larger = singles_[next];
      larger.gain += set.gain;
      for (std::size_t i = 0; i < set.blocked.size(); ++i) larger.blocked[i] |= set.blocked[i];
      if (larger.gain > 0) offer(larger);
      extend(larger, next + 1, 2 * subsets);
    }
  }

  bool is_as_good(const NeighborSet& a, const NeighborSet& b) const {
    for (std::size_t i = first_outer_word_; i < a.blocked.size(); ++i) {
      if ((a.blocked[i] & ~b.blocked[i]) != 0) return false;
    }
    return a.gain >= b.gain;
  }

  void offer(const NeighborSet& set) {
    if (std::ranges::any_of(kept_, [&](const auto& old) { return is_as_good(old, set); })) return;
    std::erase_if(kept_, [&](const auto& old) { return is_as_good(set, old); });
    kept_.push_back(set);
    reject_unless(kept_.size() <= kMostKeptSets, "it makes too many vertices");
  }

  std::size_t first_outer_word_;
  std::vector<Vertex> outer_;
  std::vector<NeighborSet> singles_;  // For each neighbour alone; `gain` is its whole weight.
  std::vector<NeighborSet> kept_;
  std::size_t count_ = 0;
};

}  // namespace

void replay_struction(ReplayGraph& graph, Vertex v, std::span<const Vertex> around) {
  const KeptSets sets(graph, v, around);
  graph.set_weight(v, 0);
  for (const Vertex u : around) graph.set_weight(u, 0);
  const Vertex first_made = graph.size();
  for (const NeighborSet& set : sets.kept()) {
    std::vector<Vertex> neighbors = sets.outer_neighbors(set);
    for (Vertex made = first_made; made < graph.size(); ++made) neighbors.push_back(made);
    graph.add_vertex(set.gain, std::move(neighbors));
  }
}

}  // namespace thetaset
