#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "arithmetic/random.hpp"
#include "solver/search/search_graph.hpp"

namespace thetaset {

/// Maximal stable sets that start at random and end greedily. Once a few vertices of a large hidden
/// set are chosen by luck, its other vertices stand out by their low degree among the candidates.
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
