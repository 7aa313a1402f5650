// What a node of the search does on a sparse graph, where cliques are small and covers are weak.
//
// Before it branches, it shrinks its candidates P in three ways that keep α(P). An isolated
// candidate is chosen. A candidate v is dropped if a neighbour u can replace it in any set, which
// holds if w_u ≥ w_v + w(N(u) − N[v]). And a small component C is solved apart, since α(P) = α(C) +
// α(P − C): its branches then add to the others, and do not multiply them.

#include <algorithm>
#include <utility>

#include "solver/search/branch_and_bound.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// A component is solved without a pause, which at this size takes a millisecond at most.
constexpr std::size_t kLargestSplitComponent = 64;
// A node with fewer branches is nearly closed, and not worth a search for components.
constexpr std::size_t kLeastBranchesToSplit = 3;
// Work beyond the words read, fitted to measured times.
constexpr int kWorkPerVisit = 10;

}  // namespace

// Isolated candidates are chosen at once. In the tree they stay, and each cover pays for them.
void BranchAndBound::open_sparse_node(Units weight) {
  const std::size_t first_branch = branches_.size();
  Word* const set = candidates(frames_.size());
  weight += reduce_candidates(set);
  while (true) {
    list_branches(set, incumbent_.weight - weight);
    if (branches_.size() == first_branch) return close_leaf(weight);
    if (branches_.size() - first_branch < kLeastBranchesToSplit || !find_small_component(set))
      break;
    branches_.resize(first_branch);
    weight += solve_component();
  }
  frames_.push_back({weight, chosen_.size(), first_branch});
}

void BranchAndBound::mark_neighbors_changed(Vertex v) {
  const Word* const row = graph_.row(v);
  for (int i = 0; i < graph_.words; ++i) changed_[i] |= row[i];
  work_ += graph_.words;
}

// Returns the weight of the isolated vertices that it chose.
Units BranchAndBound::reduce_candidates(Word* set) {
  Units gained = 0;
  bool has_dropped = false;
  for (int i = 0; i < graph_.words;) {
    changed_[i] &= set[i];
    if (changed_[i] == 0) {
      ++i;
      continue;
    }
    const Vertex u = SearchGraph::lowest(i, changed_[i]);
    SearchGraph::erase(changed_.data(), u);
    members_.clear();
    graph_.for_each_common(set, graph_.row(u), [&](Vertex v) { members_.push_back(v); });
    work_ += graph_.words + kWorkPerVisit * (1 + std::ssize(members_));
    if (members_.empty()) {
      SearchGraph::erase(set, u);
      chosen_.push_back(u);
      gained += graph_.weights[u];
    } else if (drop_replaceable_neighbor(set, u)) {
      has_dropped = true;
      i = 0;
    }
  }
  if (has_dropped) log(Move::descend);
  return gained;
}

// Drops a v of `members_`, the neighbours of u, for which w_u ≥ w_v + w(N(u) − N[v]).
bool BranchAndBound::drop_replaceable_neighbor(Word* set, Vertex u) {
  for (const Vertex v : members_) {
    Units spare = graph_.weights[u];
    for (const Vertex x : members_) {
      if (!SearchGraph::contains(graph_.row(v), x)) spare -= graph_.weights[x];
      if (spare < 0) break;
    }
    if (spare < 0) continue;
    log(Move::drop, v);
    SearchGraph::erase(set, v);
    mark_neighbors_changed(v);
    return true;
  }
  return false;
}

// Leaves in `members_` a small component that is not the whole set, if there is one.
bool BranchAndBound::find_small_component(const Word* set) {
  Word* const unseen = open_.data();
  std::copy_n(set, graph_.words, unseen);
  const auto reach = [&](Vertex v) {
    SearchGraph::erase(unseen, v);
    members_.push_back(v);
  };
  bool is_first = true;
  for (int i = 0; i < graph_.words; ++i) {
    while (unseen[i] != 0) {
      members_.clear();
      reach(SearchGraph::lowest(i, unseen[i]));
      for (std::size_t next = 0; next < members_.size();) {
        graph_.for_each_common(unseen, graph_.row(members_[next++]), reach);
      }
      work_ += std::ssize(members_) * (graph_.words + kWorkPerVisit);
      const bool is_whole = is_first && std::ranges::count(open_, 0) == graph_.words;
      if (!is_whole && members_.size() <= kLargestSplitComponent) return true;
      is_first = false;
    }
  }
  return false;
}

// Moves `members_` out of the open node, and chooses a best set among them by a search of its own.
Units BranchAndBound::solve_component() {
  THETASET_ASSERT(!members_.empty() && members_.size() <= kLargestSplitComponent);
  log(Move::split, members_[0]);
  frames_.push_back({0, chosen_.size(), branches_.size()});
  const std::size_t depth = frames_.size();
  std::fill_n(candidates(depth), graph_.words, 0);
  for (const Vertex v : members_) {
    SearchGraph::erase(candidates(depth - 1), v);
    SearchGraph::insert(candidates(depth), v);
  }
  Incumbent outer = std::exchange(incumbent_, {0, {}, chosen_.size()});
  open_node(0);
  while (frames_.size() > depth) step();
  THETASET_ASSERT(frames_.size() == depth);
  frames_.pop_back();
  const Incumbent inner = std::exchange(incumbent_, std::move(outer));
  chosen_.resize(inner.first_chosen);
  chosen_.insert(chosen_.end(), inner.set.begin(), inner.set.end());
  return inner.weight;
}

}  // namespace thetaset
