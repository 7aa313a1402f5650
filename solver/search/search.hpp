// Exact branch and bound, for graphs of at most kMostSearchVertices vertices with positive weights.
//
// This is the folder's entry point. A search proves a set optimal where θ lies too far above it,
// and can keep its tree as the proof, which check_tree() replays. It takes and gives the graph's
// own vertices; search_graph.hpp renumbers them, and sampling.hpp looks for a good set to beat.
// branch_and_bound.hpp searches tiny and mesh-like graphs, and group_search.hpp all others.
//
// Work is in nominal seconds of one 2 GHz core. It is counted, not timed, so a run repeats exactly.
// On several threads it is the work of one of them.

#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "checker/search_tree.hpp"
#include "graph/weights.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// A search for a maximum weight stable set that can be paused. It copies what it needs.
class Search {
 public:
  /// Keeping the tree changes nothing else. Throws ResourceError for too many vertices.
  Search(const Graph& graph, std::span<const Units> weights, bool keep_tree = false);
  Search(Search&&) noexcept;
  Search& operator=(Search&&) noexcept;
  ~Search();

  /// What a search holds without its tree: the rows of bits, and as many for its deepest branch.
  static double bytes(const Graph& graph) {
    return static_cast<double>(graph.vertex_count()) * graph.vertex_count() / 4;
  }

  /// Takes a stable set as the one to beat, if it is heavier than the best.
  void offer(std::span<const Vertex> set);

  /// Goes on for about `work_limit` more, or until the budget expires. Returns complete().
  bool run(double work_limit, const Budget& budget = {});

  /// Spends about `work_limit` on greedy sets from random starts, and offers the best. On dense
  /// graphs this finds a hidden optimum, far from the other good sets, long before run() would.
  void sample(double work_limit, std::uint64_t seed, const Budget& budget = {});

  /// Whether run() gains from more than one thread.
  bool uses_threads() const;
  /// Whether best_set() is proved optimal.
  bool complete() const;
  /// In increasing order.
  std::vector<Vertex> best_set() const;
  Units best_weight() const;

  double work() const;
  /// A guess from a sample of the nodes under the open branches, on so many threads. It
  /// is far too high until a good set is known. Its cost, up to a few
  /// milliseconds, counts as work. A long search may start again if another method looks much
  /// quicker.
  double estimate_work_left(int threads = 1);

  /// Whether the tree is being kept, and what it holds so far.
  bool has_tree() const;
  double tree_bytes() const;
  /// The proof of best_weight(), once. Nothing unless the search is complete and the tree was
  /// kept; it is given up when it outgrows a quarter of the memory of run()'s budget.
  std::optional<SearchTree> take_tree();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

struct SearchResult {
  std::vector<Vertex> set;
  Units weight = 0;
  bool complete = false;
  double work = 0;
  std::optional<SearchTree> tree;
};

/// One run of a Search that starts from the stable set `incumbent`.
SearchResult search(const Graph& graph, std::span<const Units> weights,
                    std::span<const Vertex> incumbent, double work_limit, bool keep_tree = false,
                    const Budget& budget = {});

}  // namespace thetaset
