// Random greedy sets, which give the exact search a good set to beat on dense graphs.
//
// Some graphs hide their best set far from all other good ones, where local search does not look.
// Once a few of its vertices are chosen by luck, its others stand out by their low degree among the
// candidates. So a sample starts at random, and ends by always taking the candidate v with the
// least (1 + degree among the candidates) / w_v.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "arithmetic/random.hpp"
#include "solver/search/search_graph.hpp"

namespace thetaset {

/// An endless stream of maximal stable sets.
class GreedySampler {
 public:
  /// `graph` must outlive it.
  GreedySampler(const SearchGraph& graph, std::uint64_t seed);

  /// Positions of the graph, valid until the next call.
  std::span<const Vertex> next_set();
  /// In the units of BranchAndBound::work().
  std::int64_t work() const { return work_; }

 private:
  void start_anew();
  void choose_at_random();
  void finish_greedily();
  void choose(Vertex v);

  const SearchGraph& graph_;
  Random random_;
  std::vector<float> costs_;  // The reciprocals of the weights.
  std::vector<SearchGraph::Word> free_;
  std::vector<Vertex> candidates_;  // The members of `free_`, in increasing order.
  std::vector<Vertex> set_;
  Units best_weight_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace thetaset
