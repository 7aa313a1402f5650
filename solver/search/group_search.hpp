// The search for graphs that are neither tiny nor mesh-like, on any number of threads.
//
// The open part of the tree is divided among a few SubtreeSearches for each thread. They work in
// rounds of counted work, and only between rounds do they share the best set and divide their
// branches again. So the result does not depend on which thread is quicker.

#pragma once

#include <list>
#include <optional>

#include "arithmetic/random.hpp"
#include "solver/search/subtree_search.hpp"

namespace thetaset {

/// All vertices are positions of the SearchGraph, and work is as in BranchAndBound.
class GroupSearch {
 public:
  /// `graph` must outlive it.
  GroupSearch(const SearchGraph& graph, bool keeps_proof);

  void offer(std::span<const Vertex> set);
  const std::vector<Vertex>& best_set() const { return best_.positions; }
  Units best_weight() const { return best_.weight; }

  bool complete() const { return has_started_ && tasks_.empty(); }
  /// Gives each thread about `work`.
  void run_round(std::int64_t work, int threads);
  /// The work of one of the threads.
  std::int64_t work() const { return work_; }

  /// The work of all threads under the open branches, from a sample of the nodes at each depth.
  double sample_work_left(Random& random, std::int64_t& work_spent) const;

  bool has_proof() const { return keeps_proof_; }
  std::size_t proof_bytes() const { return proof_bytes_; }
  void drop_proof();
  ProofBytes take_proof();

 private:
  struct Task {
    SubtreeSearch search;
    std::list<ProofBytes>::iterator piece;
    BestSet best;
    std::int64_t work = 0;  // In the last round.
  };

  void start();
  void divide_into(std::size_t count);

  const SearchGraph& graph_;
  BestSet best_;
  bool has_started_ = false;
  std::vector<Task> tasks_;
  std::int64_t work_ = 0;

  bool keeps_proof_;
  std::list<ProofBytes> pieces_;  // One for each task that there has been, in preorder.
  std::size_t proof_bytes_ = 0;
};

}  // namespace thetaset
