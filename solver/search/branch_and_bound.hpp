// The depth-first search for small or sparse graphs, and the log of moves that becomes its proof.
//
// A node has chosen vertices S, and candidates P that are adjacent to none of them. A best set of P
// either holds a given vertex v or does not:
//
//   α(P) = max(w_v + α(P − N[v]), α(P − v))
//
// A stable set meets each clique at most once. So if cliques with amounts cover every candidate's
// weight, the amounts add up to a bound on α(P). The node builds such a cover greedily. The
// candidates that are covered while the sum is at most (best weight − w(S)) cannot beat the best
// set among themselves, so only the others need a branch.

#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "arithmetic/random.hpp"
#include "checker/search_tree.hpp"
#include "solver/search/search_graph.hpp"

namespace thetaset {

/// Its stack is explicit, so that it can stop after any node. All vertices here are positions of
/// the SearchGraph, and all weights are multiples of its weight_step.
class BranchAndBound {
 public:
  using Word = SearchGraph::Word;
  /// The time of one unit of work().
  static constexpr double kSecondsPerWork = 2e-9;

  /// `graph` must outlive it.
  explicit BranchAndBound(const SearchGraph& graph);

  /// Before the first step: log the moves, for as long as they fit the limit.
  void keep_moves() { keeps_moves_ = true; }
  void limit_moves(std::size_t most) { most_moves_ = most; }
  bool has_proof() const { return keeps_moves_; }
  std::size_t proof_bytes() const { return moves_.size() * sizeof(std::uint16_t); }
  std::vector<std::uint16_t> take_moves();

  /// Before the first step: report every set of at least `weight`, in place of improving on it.
  void report_all(Units weight, std::function<void(std::span<const Vertex>)> report);

  void offer(std::span<const Vertex> set);
  const std::vector<Vertex>& best_set() const { return incumbent_.set; }
  Units best_weight() const { return incumbent_.weight; }

  bool complete() const { return started_ && frames_.empty(); }
  /// Opens or closes one node.
  void step();
  std::int64_t work() const { return work_; }

  /// Knuth's estimate of the work under the open branches, from one random path below each level.
  double sample_work_left(Random& random, std::int64_t& work_spent) const;

 private:
  struct Branch {
    Units bound;  // On α of the candidates that are left when its turn comes.
    Vertex vertex;
  };
  // A node on the path. Its branches are the top of `branches_`, and are taken from the back.
  struct Frame {
    Units weight;  // Of its chosen vertices, the first chosen_count of `chosen_`.
    std::size_t chosen_count;
    std::size_t first_branch;
  };
  // The set to beat, among the chosen vertices from `first_chosen` on.
  struct Incumbent {
    Units weight = 0;
    std::vector<Vertex> set;
    std::size_t first_chosen = 0;
  };

  Word* candidates(std::size_t depth) { return candidate_sets_.data() + depth * graph_.words; }
  void log(Move kind, Vertex v = 0);
  bool is_promising(const Frame& frame, const Branch& branch) const {
    return frame.weight + branch.bound > incumbent_.weight;
  }
  void enter_branch();
  void leave_node();
  void open_node(Units weight);
  void close_leaf(Units weight);
  void list_branches(const Word* set, Units affordable);
  void list_unit_branches(Units affordable);
  void list_weighted_branches(Units affordable);
  double sample_path(Random& random);

  // In sparse_nodes.cpp.
  void open_sparse_node(Units weight);
  void mark_neighbors_changed(Vertex v);
  Units reduce_candidates(Word* set);
  bool drop_replaceable_neighbor(Word* set, Vertex u);
  bool find_small_component(const Word* set);
  Units solve_component();

  const SearchGraph& graph_;
  bool is_sparse_;
  bool started_ = false;
  Incumbent incumbent_;
  std::function<void(std::span<const Vertex>)> report_;
  std::vector<Frame> frames_;
  std::vector<Branch> branches_;
  std::vector<Vertex> chosen_;
  std::vector<Word> candidate_sets_;  // One for each frame, and one for the node being opened.
  std::int64_t work_ = 0;

  bool keeps_moves_ = false;
  std::size_t most_moves_ = SIZE_MAX;
  std::vector<std::uint16_t> moves_;

  // Scratch space.
  std::vector<Word> open_;        // Candidates that the cover has not yet paid for.
  std::vector<Word> fitting_;     // Those of them that could join the clique being built.
  std::vector<Word> changed_;     // Candidates that have lost a neighbour since they were reduced.
  std::vector<Units> uncovered_;  // The weight that each has left.
  std::vector<Vertex> members_;
};

}  // namespace thetaset
