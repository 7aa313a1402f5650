// The vertices take turns. A turn is planned from what is uncovered, which it only reads, and is
// then paid. On a large graph many turns that lie far apart are planned at once, and the few that
// an earlier payment has outdated are planned again. The threads change nothing in the result.

#include "solver/cover/greedy_cover.hpp"

#include <algorithm>
#include <numeric>

#include "graph/prefetch.hpp"
#include "support/assert.hpp"
#include "support/large_vector.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// A vertex starts at most this many cliques; the last one takes all the weight that it has left.
constexpr int kMostCliquesPerVertex = 4;
// Adjacency tests that splitting may cost. After that each vertex joins one more clique at most.
constexpr std::int64_t kBaseSplittingTests = 1'000'000;
constexpr std::int64_t kSplittingTestsPerEdge = 8;
// Enough that looking at the clock costs nothing beside them.
constexpr std::int64_t kCoverTestsBetweenPolls = 20'000;

// From this size on, the order is cut into windows of like degrees. A batch is
// every so many vertices of a window, since those that follow each other are often adjacent.
constexpr Vertex kLeastBatchedVertices = 30'000;
constexpr std::size_t kWindows = 32;
constexpr std::size_t kBatchesPerWindow = 7;
constexpr std::int64_t kTurnsPerPiece = 64;

// By counting, since the degrees are under the number of vertices.
std::vector<Vertex> by_increasing_degree(const Graph& graph) {
  std::vector<Vertex> next(graph.vertex_count() + std::size_t{1});
  for (Vertex v = 0; v < graph.vertex_count(); ++v) ++next[graph.degree(v) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Vertex> order(graph.vertex_count());
  for (Vertex v = 0; v < graph.vertex_count(); ++v) order[next[graph.degree(v)]++] = v;
  return order;
}

// Plans turns, and lists their cliques. Each clique starts with the vertex whose turn it is.
class TurnPlanner {
 public:
  TurnPlanner(const Graph& graph, const std::vector<Units>& uncovered)
      : graph_(graph), uncovered_(uncovered) {}

  void clear() {
    planned.cliques.truncate(0);
    planned.amounts.clear();
    tests = 0;
  }

  void plan(Vertex v, bool may_split) {
    if (uncovered_[v] <= 0) return;
    around_.assign(1, {uncovered_[v], v});
    for (const Vertex u : graph_.neighbors(v)) {
      if (uncovered_[u] > 0) around_.push_back({uncovered_[u], u, graph_.degree(u)});
    }
    for (int count = 1; around_[0].left > 0; ++count) {
      tests += 1 + graph_.degree(v) / 8;
      grow_clique();
      const auto [least, most] = std::ranges::minmax(clique_, {}, &Open::left);
      // Paying the least weight left wastes nothing; paying the most finishes the whole clique.
      const Open* payer = count < kMostCliquesPerVertex ? least : clique_[0];
      list_clique((may_split ? payer : most)->left);
    }
  }

  CliqueCover planned;
  std::int64_t tests = 0;

 private:
  struct Open {
    Units left = 0;
    Vertex vertex = 0;
    Vertex degree = 0;
  };

  // Prefers vertices with much weight left, and then those with few other chances.
  void grow_clique() {
    clique_.assign(1, around_.data());
    candidates_.clear();
    for (Open& open : std::span(around_).subspan(1)) {
      if (open.left > 0) candidates_.push_back(&open);
    }
    while (!candidates_.empty()) {
      Open* const best = std::ranges::min(
          candidates_, {}, [](const Open* open) { return std::pair(-open->left, open->degree); });
      clique_.push_back(best);
      tests += std::ssize(candidates_);
      if (candidates_.size() == 1) return;
      keep_candidates_in(graph_.neighbors(best->vertex));
    }
  }

  // Both lists are increasing.
  void keep_candidates_in(std::span<const Vertex> row) {
    constexpr std::size_t kStepsPerSearch = 16;
    const bool is_long = row.size() > kStepsPerSearch * candidates_.size();
    auto next = row.begin();
    std::size_t kept = 0;
    for (Open* const open : candidates_) {
      if (is_long) next = std::lower_bound(next, row.end(), open->vertex);
      while (next != row.end() && *next < open->vertex) ++next;
      if (next != row.end() && *next == open->vertex) candidates_[kept++] = open;
    }
    candidates_.resize(kept);
  }

  void list_clique(Units amount) {
    THETASET_ASSERT(amount > 0);
    members_.clear();
    for (Open* const open : clique_) {
      open->left -= amount;
      members_.push_back(open->vertex);
    }
    planned.cliques.push_back(members_);
    planned.amounts.push_back(amount);
  }

  const Graph& graph_;
  const std::vector<Units>& uncovered_;
  std::vector<Open> around_;
  std::vector<Open*> clique_;
  std::vector<Open*> candidates_;
  std::vector<Vertex> members_;
};

class CoverBuilder {
 public:
  CoverBuilder(const Graph& graph, std::span<const Units> weights, const Budget& budget)
      : graph_(graph), budget_(budget), spare_(graph, uncovered_) {
    reserve_large(uncovered_, weights.size());
    fetch_pages(uncovered_, 0, weights.size(), budget.threads());
    uncovered_.assign(weights.begin(), weights.end());
  }

  CliqueCover build() && {
    const std::vector<Vertex> order = by_increasing_degree(graph_);
    std::span<const Vertex> rest = order;
    while (graph_.vertex_count() >= kLeastBatchedVertices && !rest.empty()) {
      const std::int64_t most_degree = std::int64_t{2} * graph_.degree(rest[0]);
      const auto longest = rest.first(std::min(rest.size(), order.size() / kWindows));
      const auto end = std::ranges::partition_point(
          longest, [&](Vertex v) { return graph_.degree(v) <= most_degree; });
      cover_window({longest.begin(), end});
      rest = rest.subspan(end - longest.begin());
    }
    for (const Vertex v : order) take_turn(v);
    return std::move(cover_);
  }

 private:
  bool may_split() const {
    return tests_ <= kBaseSplittingTests + kSplittingTestsPerEdge * graph_.edge_count();
  }

  bool has_expired() {
    if (tests_ >= next_poll_) {
      next_poll_ = tests_ + kCoverTestsBetweenPolls;
      has_expired_ = budget_.expired();
    }
    return has_expired_;
  }

  void cover_window(std::span<const Vertex> window) {
    std::vector<Vertex> batch;
    for (std::size_t first = 0; first < kBatchesPerWindow && !has_expired(); ++first) {
      batch.clear();
      for (std::size_t i = first; i < window.size(); i += kBatchesPerWindow) {
        batch.push_back(window[i]);
      }
      const std::size_t pieces = range_count(std::ssize(batch), kTurnsPerPiece);
      while (planners_.size() < pieces) planners_.emplace_back(graph_, uncovered_);
      for_each_range(std::ssize(batch), kTurnsPerPiece, budget_.threads(),
                     [&](ItemRange turns) { plan_turns(batch, turns); });
      for (const TurnPlanner& planner : std::span(planners_).first(pieces)) pay_or_replan(planner);
    }
  }

  void plan_turns(const std::vector<Vertex>& batch, ItemRange turns) {
    TurnPlanner& planner = planners_[turns.index];
    planner.clear();
    const auto touch_neighbors = [&](Vertex v) {
      if (uncovered_[v] <= 0) return;
      for (const Vertex u : graph_.neighbors(v)) {
        __builtin_prefetch(&uncovered_[u]);
        __builtin_prefetch(&Adjacency::offsets(graph_)[u]);
      }
    };
    for (auto i = turns.begin; i < turns.end; ++i) {
      if (planner.tests > kCoverTestsBetweenPolls && budget_.expired()) return;
      prefetch_rows(graph_, batch, i, touch_neighbors);
      planner.plan(batch[i], may_split());
    }
  }

  void pay_or_replan(const TurnPlanner& planner) {
    tests_ += planner.tests;
    const CliqueCover& planned = planner.planned;
    for (std::size_t c = 0; c < planned.amounts.size();) {
      const Vertex v = planned.cliques[c][0];
      bool is_outdated = false;
      for (int count = 1; c < planned.amounts.size() && planned.cliques[c][0] == v; ++c, ++count) {
        // A clique is outdated if it would now waste weight where it was planned to waste none.
        const Units needed = may_split() && count < kMostCliquesPerVertex ? planned.amounts[c] : 1;
        is_outdated |= std::ranges::any_of(planned.cliques[c],
                                           [&](Vertex u) { return uncovered_[u] < needed; });
        if (!is_outdated) pay(planned.cliques[c], planned.amounts[c]);
      }
      take_turn(v);
    }
  }

  void take_turn(Vertex v) {
    if (uncovered_[v] <= 0) return;
    if (has_expired()) return pay({&v, 1}, uncovered_[v]);
    spare_.clear();
    spare_.plan(v, may_split());
    tests_ += spare_.tests;
    for (std::size_t c = 0; c < spare_.planned.amounts.size(); ++c) {
      pay(spare_.planned.cliques[c], spare_.planned.amounts[c]);
    }
    THETASET_ASSERT(uncovered_[v] <= 0);
  }

  void pay(std::span<const Vertex> clique, Units amount) {
    for (const Vertex v : clique) uncovered_[v] -= amount;
    cover_.cliques.push_back(clique);
    cover_.amounts.push_back(amount);
  }

  const Graph& graph_;
  const Budget& budget_;
  std::vector<Units> uncovered_;
  std::vector<TurnPlanner> planners_;  // One for each piece of a batch.
  TurnPlanner spare_;
  CliqueCover cover_;
  std::int64_t tests_ = 0;
  std::int64_t next_poll_ = kCoverTestsBetweenPolls;
  bool has_expired_ = false;
};

}  // namespace

CliqueCover greedy_cover(const Graph& graph, std::span<const Units> weights, const Budget& budget) {
  return CoverBuilder(graph, weights, budget).build();
}

}  // namespace thetaset
