#include "solver/cover/greedy_cover.hpp"

#include <algorithm>
#include <numeric>

#include "support/assert.hpp"

namespace thetaset {
namespace {

// A vertex starts at most this many cliques; the last one takes all the weight that it has left.
constexpr int kMostCliquesPerVertex = 4;
// Adjacency tests that splitting may cost. After that each vertex joins one more clique at most.
constexpr std::int64_t kBaseSplittingTests = 1'000'000;
constexpr std::int64_t kSplittingTestsPerEdge = 8;
// Enough that looking at the clock costs nothing beside them.
constexpr std::int64_t kCoverTestsBetweenPolls = 20'000;

class CoverBuilder {
 public:
  CoverBuilder(const Graph& graph, std::span<const Units> weights)
      : graph_(graph), uncovered_(weights.begin(), weights.end()) {}

  CliqueCover build(const Budget& budget) && {
    std::vector<Vertex> order(graph_.vertex_count());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](Vertex v) { return graph_.degree(v); });
    const std::int64_t allowed = kBaseSplittingTests + kSplittingTestsPerEdge * graph_.edge_count();
    std::int64_t next_poll = kCoverTestsBetweenPolls;
    bool expired = false;
    for (const Vertex v : order) {
      for (int count = 1; uncovered_[v] > 0; ++count) {
        if (tests_ >= next_poll) {
          next_poll = tests_ + kCoverTestsBetweenPolls;
          expired = budget.expired();
        }
        clique_.assign(1, v);
        if (!expired) grow_clique();
        const auto [least, most] =
            std::ranges::minmax(clique_, {}, [&](Vertex u) { return uncovered_[u]; });
        // Paying the least weight left wastes nothing; paying the most finishes the whole clique.
        pay(uncovered_[tests_ > allowed ? most : count < kMostCliquesPerVertex ? least : v]);
      }
    }
    return std::move(cover_);
  }

 private:
  // Prefers vertices with much weight left, and then those with few other chances.
  void grow_clique() {
    candidates_.clear();
    for (const Vertex u : graph_.neighbors(clique_[0])) {
      if (uncovered_[u] > 0) candidates_.push_back(u);
    }
    tests_ += 1 + graph_.degree(clique_[0]) / 8;
    while (!candidates_.empty()) {
      const Vertex best = std::ranges::min(
          candidates_, {}, [&](Vertex u) { return std::pair(-uncovered_[u], graph_.degree(u)); });
      clique_.push_back(best);
      tests_ += std::ssize(candidates_);
      const auto row = graph_.neighbors(best);
      std::erase_if(candidates_, [&](Vertex u) { return !std::ranges::binary_search(row, u); });
    }
  }

  void pay(Units amount) {
    THETASET_ASSERT(amount > 0);
    for (const Vertex v : clique_) uncovered_[v] -= amount;
    cover_.cliques.push_back(clique_);
    cover_.amounts.push_back(amount);
  }

  const Graph& graph_;
  std::vector<Units> uncovered_;
  std::vector<Vertex> clique_;
  std::vector<Vertex> candidates_;
  CliqueCover cover_;
  std::int64_t tests_ = 0;
};

}  // namespace

CliqueCover greedy_cover(const Graph& graph, std::span<const Units> weights, const Budget& budget) {
  return CoverBuilder(graph, weights).build(budget);
}

}  // namespace thetaset
