// What a run on the cliques of a sparse graph knows: the best clique, the problems that are still
// open, and the proofs of the others. It decides nothing.

#pragma once

#include <map>
#include <optional>
#include <vector>

#include "pipeline/routes/cliques/attempts.hpp"

namespace thetaset {

class CliqueLedger {
 public:
  /// Opens the problem of each vertex under its sum of weights. `clique` is the one to beat.
  CliqueLedger(const OrderedGraph& ordered, std::vector<Vertex> clique);

  const std::vector<Vertex>& clique() const { return clique_; }
  Units weight() const { return weight_; }
  /// No clique is heavier.
  Units bound() const;

  /// Takes up to `count` of the problems that have had no attempt, the highest bounds first. Each
  /// must come back through record() before the bound is asked for.
  std::vector<CliqueProblem> take_fresh(std::size_t count);
  /// The problems that an attempt has left open, the highest bounds first.
  std::vector<CliqueProblem> hard_problems() const;
  /// Takes what an attempt has found. A problem that stays open is hard from then on.
  void record(CliqueProblem problem, CliqueFindings findings);

  /// Makes one hard problem of all those of the last `size` vertices, from the first that is open.
  void merge_core(Vertex size);
  Vertex core() const { return core_; }

  /// The weakest step behind bound().
  Proof strength() const;
  /// The proof of bound(). It takes the children's proofs away.
  ProofNode take_proof();

 private:
  bool is_in_core(Vertex v) const;
  // The vertices whose children the proof needs, in increasing order; and last the core, if it
  // does.
  std::vector<Vertex> needed_children() const;

  const OrderedGraph& ordered_;
  std::vector<Vertex> clique_;
  Units weight_;
  std::vector<CliqueProblem> fresh_;  // The highest bound is last.
  std::map<Vertex, Units> hard_;
  std::map<Vertex, ChildProof> children_;
  Vertex core_ = 0;
};

}  // namespace thetaset
