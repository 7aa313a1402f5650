#include "definite/multifrontal.hpp"

#include <algorithm>
#include <atomic>
#include <map>

#include "definite/front.hpp"
#include "support/assert.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

using Node = FrontTree::Node;

// With this many subtrees for each thread, all threads end at about the same time.
constexpr int kSubtreesPerThread = 6;
// In flops; a smaller subtree is not worth handing to a thread.
constexpr double kLeastSubtreeWork = 1e5;
// Most fronts are so small that a look at the clock for each would show.
constexpr Vertex kNodesBetweenPolls = 256;

// Subtrees that threads can eliminate side by side, heaviest first, as far as `memory` holds the
// fronts that they leave.
std::vector<Vertex> independent_subtrees(const FrontTree& tree, int threads, double memory) {
  const auto& nodes = tree.nodes;
  const double most_work = nodes.back().work / (kSubtreesPerThread * threads);
  std::vector<Vertex> roots;
  for (const Node& node : nodes) {
    if (node.work <= most_work) continue;
    for (Vertex child = node.first_child; child != FrontTree::kNone;
         child = nodes[child].next_sibling) {
      const double work = nodes[child].work;
      if (work <= most_work && work >= kLeastSubtreeWork) roots.push_back(child);
    }
  }
  std::ranges::stable_sort(roots, std::greater(), [&](Vertex root) { return nodes[root].work; });
  double held = 0;
  double peak = 0;
  std::size_t count = 0;
  for (; count < roots.size(); ++count) {
    held += Front::bytes(nodes[roots[count]].order);
    peak = std::max(peak, nodes[roots[count]].peak_bytes);
    if (held + threads * peak > memory) break;
  }
  roots.resize(count);
  return roots;
}

class Factorisation {
 public:
  Factorisation(const FrontTree& tree, const BorderedMatrix& matrix, const Budget& budget)
      : tree_(tree), matrix_(matrix), budget_(budget), is_finished_(tree.nodes.size()) {}

  std::optional<double> run() {
    const int threads = budget_.threads();
    if (threads > 1) eliminate_side_by_side(threads);
    if (failed_) return std::nullopt;
    const auto last = eliminate_subtree(static_cast<Vertex>(tree_.nodes.size()) - 1, threads);
    return last ? std::optional(-last->column(0)[0]) : std::nullopt;
  }

 private:
  void eliminate_side_by_side(int threads) {
    const std::vector<Vertex> roots =
        independent_subtrees(tree_, threads, static_cast<double>(budget_.memory()) - tree_.bytes());
    for (const Vertex root : roots) finished_[root];
    share_in_team(static_cast<int>(roots.size()), threads,
                  [&](int k) { finished_.at(roots[k]) = eliminate_subtree(roots[k], 1); });
    for (const Vertex root : roots) is_finished_[root] = true;
  }

  // Loops along the heaviest path and recurses into the other children, which have at most half of
  // the work. So the recursion is shallow, and few fronts exist at once.
  std::optional<Front> eliminate_subtree(Vertex root, int threads) {  // NOLINT(misc-no-recursion)
    std::vector<Vertex> path;
    Vertex below = root;
    for (; below != FrontTree::kNone && !is_finished_[below];
         below = tree_.nodes[below].first_child) {
      path.push_back(below);
    }
    std::optional<Front> done;
    if (below != FrontTree::kNone) done = std::move(finished_.at(below));
    for (; !path.empty(); path.pop_back()) {
      const Node& node = tree_.nodes[path.back()];
      Front front = own_entries(node, threads);
      for (Vertex child = node.first_child; child != FrontTree::kNone;
           child = tree_.nodes[child].next_sibling) {
        if (child != node.first_child) done = eliminate_subtree(child, threads);
        if (!done) return std::nullopt;
        front.add(*done, tree_.places_of(tree_.nodes[child]), threads);
        done.reset();
      }
      const bool is_late = path.back() % kNodesBetweenPolls == 0 && budget_.expired();
      if (is_late || !front.eliminate(threads, budget_)) failed_ = true;
      if (failed_) return std::nullopt;
      done = std::move(front);
    }
    return done;
  }

  Front own_entries(const Node& node, int threads) const {
    Front front(node.order, node.pivots, threads);
    for (Vertex j = 0; j < node.pivots; ++j) {
      const Vertex k = node.first_column + j;
      double* column = front.column(j);
      column[j] = matrix_.diagonal[tree_.vertices[k]];
      column[node.order - 1] = matrix_.border[tree_.vertices[k]];
      for (auto entry = tree_.first_entry[k]; entry < tree_.first_entry[k + 1]; ++entry) {
        column[tree_.entries[entry].place] = matrix_.off_diagonal[tree_.entries[entry].edge];
      }
    }
    return front;
  }

  const FrontTree& tree_;
  const BorderedMatrix& matrix_;
  const Budget& budget_;
  // The subtrees that were eliminated beforehand.
  std::vector<bool> is_finished_;
  std::map<Vertex, std::optional<Front>> finished_;
  std::atomic<bool> failed_ = false;
};

}  // namespace

std::optional<double> squared_length_of_last_row(const FrontTree& tree,
                                                 const BorderedMatrix& matrix,
                                                 const Budget& budget) {
  THETASET_ASSERT(matrix.diagonal.size() == tree.vertices.size());
  THETASET_ASSERT(matrix.border.size() == tree.vertices.size());
  THETASET_ASSERT(matrix.off_diagonal.size() == tree.entries.size());
  return Factorisation(tree, matrix, budget).run();
}

}  // namespace thetaset
