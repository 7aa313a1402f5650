// The local search's second method, for dense graphs with equal weights.
//
// A climb adds free vertices, and swaps in those with one neighbour in the set. Each vertex of its
// last set then gets a penalty, and later climbs prefer the least penalised. So the search is
// pushed away from the vertices that look best, and the penalties decay so that it may return.

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "arithmetic/random.hpp"
#include "thetaset/graph.hpp"

namespace thetaset {

/// Pullan and Hoos's dynamic local search, for dense graphs with equal weights. It adds and swaps
/// the vertices that its recent sets held least, and so finds sets that are hidden among unlikely
/// vertices, where annealing seldom looks.
class PenaltySearch {
 public:
  /// Whether the weights are equal, and rows of bits are quicker than lists of neighbours.
  static bool suits(const Graph& graph);

  PenaltySearch(const Graph& graph, std::uint64_t seed);

  /// Grows a set from one vertex until adding and swapping lead no further.
  void climb();

  /// The largest set so far, in increasing order.
  const std::vector<Vertex>& best() const { return best_; }
  /// In nominal seconds.
  double work() const { return work_; }

 private:
  using Bits = std::vector<std::uint64_t>;

  std::span<const std::uint64_t> row(Vertex v) const { return {&rows_[v * words_], words_}; }
  void count_neighbors(Vertex v, bool leaving);
  void add(Vertex v);
  void remove_neighbor_of(Vertex v);
  std::optional<Vertex> least_penalized(bool swapping);
  void penalize_members();

  std::size_t words_;
  Bits rows_;
  Random random_;

  std::vector<Vertex> members_;
  Bits unused_;  // The vertices that this climb has not yet added.
  // Bit k of each vertex's number of neighbours in the set lies in the k-th run of words_ words.
  Bits counts_;
  std::size_t planes_ = 0;
  Bits scratch_;

  std::vector<int> penalties_;
  int climbs_to_decay_ = 1;
  int decay_period_ = 2;
  Vertex last_added_;

  std::vector<Vertex> best_;
  double work_ = 0;
};

}  // namespace thetaset
