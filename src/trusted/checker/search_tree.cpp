#include "checker/search_tree.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "checker/group_records.hpp"
#include "graph/subgraph.hpp"

namespace thetaset {
namespace {

class PositionSet {
 public:
  static constexpr Vertex kNone = -1;

  explicit PositionSet(Vertex count) : words_((count + 63) / 64) {}

  bool contains(Vertex v) const { return ((words_[v / 64] >> (v % 64)) & 1) != 0; }
  void insert(Vertex v) { words_[v / 64] |= std::uint64_t{1} << (v % 64); }
  void erase(Vertex v) { words_[v / 64] &= ~(std::uint64_t{1} << (v % 64)); }
  Vertex first() const {
    for (std::size_t i = 0; i < words_.size(); ++i) {
      if (words_[i] != 0) return static_cast<Vertex>(64 * i) + std::countr_zero(words_[i]);
    }
    return kNone;
  }
  Vertex take_first() {
    const Vertex v = first();
    if (v != kNone) erase(v);
    return v;
  }
  void keep(const PositionSet& other) {
    for (std::size_t i = 0; i < words_.size(); ++i) words_[i] &= other.words_[i];
  }
  void remove(const PositionSet& other) {
    for (std::size_t i = 0; i < words_.size(); ++i) words_[i] &= ~other.words_[i];
  }
  friend bool operator==(const PositionSet&, const PositionSet&) = default;

 private:
  std::vector<std::uint64_t> words_;
};

struct MalformedTree {};

class TreeChecker {
 public:
  TreeChecker(const Graph& ordered, std::vector<Units> weights,
              std::span<const std::uint16_t> moves, const Budget& budget)
      : count_(ordered.vertex_count()),
        rows_(count_, PositionSet(count_)),
        weights_(std::move(weights)),
        uncovered_(count_),
        moves_(moves),
        budget_(budget) {
    for (Vertex u = 0; u < count_; ++u) {
      for (const Vertex v : ordered.neighbors(u)) rows_[u].insert(v);
    }
  }

  Units bound_graph() {
    PositionSet all(count_);
    for (Vertex v = 0; v < count_; ++v) all.insert(v);
    const Units bound = bound_node(all);
    require(next_ == moves_.size());
    return bound;
  }

 private:
  static void require(bool condition) {
    if (!condition) throw MalformedTree{};
  }

  // Throughout, α(first) ≤ max(branches, α(left)). Each child has fewer candidates than `first`.
  Units bound_node(const PositionSet& first) {
    constexpr std::size_t kMovesBetweenPolls = 64;
    PositionSet left = first;
    Units branches = 0;
    while (true) {
      require(next_ < moves_.size() && (next_ % kMovesBetweenPolls != 0 || !budget_.expired()));
      const auto kind = static_cast<Move>(moves_[next_] % kMoveKinds);
      const Vertex v = moves_[next_++] / kMoveKinds;
      if (kind == Move::close) return std::max(branches, greedy_cover(first, left));
      if (kind == Move::descend) {
        require(left != first);
        return std::max(branches, bound_node(left));
      }
      require(v < count_ && left.contains(v));
      if (kind == Move::split) return std::max(branches, bound_parts(left, v));
      left.erase(v);
      if (kind == Move::branch) {
        PositionSet child = left;
        child.remove(rows_[v]);
        branches = std::max(branches, weights_[v] + bound_node(child));
      } else {
        require(is_replaceable(v, left));
      }
    }
  }

  Units bound_parts(PositionSet rest, Vertex root) {
    PositionSet component(count_);
    std::vector<Vertex> reached{root};
    rest.erase(root);
    for (std::size_t i = 0; i < reached.size(); ++i) {
      component.insert(reached[i]);
      PositionSet fresh = rest;
      fresh.keep(rows_[reached[i]]);
      rest.remove(fresh);
      for (Vertex v = fresh.take_first(); v >= 0; v = fresh.take_first()) reached.push_back(v);
    }
    require(rest.first() != PositionSet::kNone);
    const Units component_bound = bound_node(component);
    return component_bound + bound_node(rest);
  }

  // Whether some neighbour u has w_u ≥ w_v + w(N(u) − N[v]) among `others`.
  bool is_replaceable(Vertex v, const PositionSet& others) const {
    PositionSet neighbors = others;
    neighbors.keep(rows_[v]);
    for (Vertex u = neighbors.take_first(); u >= 0; u = neighbors.take_first()) {
      PositionSet evicted = others;
      evicted.keep(rows_[u]);
      evicted.remove(rows_[v]);
      Units cost = weights_[v];
      for (Vertex x = evicted.take_first(); x >= 0; x = evicted.take_first()) cost += weights_[x];
      if (weights_[u] >= cost) return true;
    }
    return false;
  }

  // Covers `open` by greedy cliques, and pays for those that meet `needed`.
  Units greedy_cover(PositionSet open, PositionSet needed) {
    PositionSet fitting = open;
    for (Vertex v = fitting.take_first(); v >= 0; v = fitting.take_first()) {
      uncovered_[v] = weights_[v];
    }
    Units total = 0;
    while (needed.first() != PositionSet::kNone) {
      clique_.clear();
      fitting = open;
      Units amount = uncovered_[open.first()];
      for (Vertex v = fitting.take_first(); v >= 0; v = fitting.take_first()) {
        clique_.push_back(v);
        fitting.keep(rows_[v]);
        amount = std::min(amount, uncovered_[v]);
      }
      if (std::ranges::any_of(clique_, [&](Vertex v) { return needed.contains(v); }))
        total += amount;
      for (const Vertex v : clique_) {
        uncovered_[v] -= amount;
        if (uncovered_[v] > 0) continue;
        open.erase(v);
        needed.erase(v);
      }
    }
    return total;
  }

  Vertex count_;
  std::vector<PositionSet> rows_;
  std::vector<Units> weights_;
  std::vector<Units> uncovered_;
  std::vector<Vertex> clique_;
  std::span<const std::uint16_t> moves_;
  std::size_t next_ = 0;
  const Budget& budget_;
};

}  // namespace

std::optional<Units> check_tree(const Graph& graph, std::span<const Units> weights,
                                const SearchTree& tree, const Budget& budget) {
  if (graph.vertex_count() > kMostSearchVertices || !is_order_of(graph, tree.order)) {
    return std::nullopt;
  }
  const Graph ordered = induced_subgraph(graph, tree.order).graph;
  if (!tree.records.empty()) {
    if (!tree.moves.empty()) return std::nullopt;
    return check_records(ordered, gather(weights, tree.order), tree.records, budget);
  }
  try {
    return TreeChecker(ordered, gather(weights, tree.order), tree.moves, budget).bound_graph();
  } catch (const MalformedTree&) {
    return std::nullopt;
  }
}

}  // namespace thetaset
