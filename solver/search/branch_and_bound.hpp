#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "arithmetic/random.hpp"
#include "checker/search_tree.hpp"
#include "solver/search/search_graph.hpp"

namespace thetaset {

/// A depth-first search on an explicit stack, so that it can stop after any node. A node covers its
/// candidates greedily by cliques, and branches on those that the weight to beat cannot pay for.
/// On sparse graphs it first drops replaceable vertices and splits off small components. All
/// vertices here are positions of the SearchGraph.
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
  bool has_moves() const { return keeps_moves_; }
  std::vector<std::uint16_t> take_moves();

  /// Before the first step: report every set of at least `weight`, in place of improving on it.
  void report_all(Units weight, std::function<void(std::span<const Vertex>)> report);

  void offer(std::span<const Vertex> set);
  const std::vector<Vertex>& best_set() const { return goal_.set; }
  Units best_weight() const { return goal_.weight; }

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
    Units weight;
    std::size_t chosen_count;
    std::size_t first_branch;
  };
  // The set to beat, among the chosen vertices from `first_chosen` on.
  struct Goal {
    Units weight = 0;
    std::vector<Vertex> set;
    std::size_t first_chosen = 0;
  };

  Word* candidates(std::size_t depth) { return candidate_sets_.data() + depth * graph_.words; }
  void log(Move kind, Vertex v = 0);
  bool is_promising(const Frame& frame, const Branch& branch) const {
    return frame.weight + branch.bound > goal_.weight;
  }
  void enter_branch();
  void leave_node();
  void open_node(Units weight);
  void close_leaf(Units weight);
  void list_branches(const Word* set, Units affordable);
  void list_unit_branches(Units affordable);
  void list_weighted_branches(Units affordable);
  double sample_path(Random& random);

  void open_sparse_node(Units weight);
  void mark_neighbors_changed(Vertex v);
  Units reduce_candidates(Word* set);
  bool drop_replaceable_neighbor(Word* set, Vertex u);
  bool find_small_component(const Word* set);
  Units solve_component();

  const SearchGraph& graph_;
  bool is_sparse_;
  bool started_ = false;
  Goal goal_;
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
  std::vector<Word> open_;
  std::vector<Word> fitting_;
  std::vector<Word> changed_;  // Candidates that have lost a neighbour since they were reduced.
  std::vector<Units> uncovered_;
  std::vector<Vertex> members_;
};

}  // namespace thetaset
