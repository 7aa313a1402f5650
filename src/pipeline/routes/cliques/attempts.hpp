// The ways to settle one small problem of a sparse graph's cliques, from the cheapest up. Each is a
// function of the problem and of the weight to beat alone, so many can run side by side.

#pragma once

#include <optional>
#include <vector>

#include "checker/proof_node.hpp"
#include "thetaset/options.hpp"

namespace thetaset {

/// The cliques that start at one vertex of the order, or those of the core.
struct CliqueProblem {
  static constexpr Vertex kCore = -1;

  /// None of them is heavier.
  Units bound = 0;
  Vertex vertex = kCore;
};

/// A bound that the checker cannot find by itself.
struct ChildProof {
  /// What the checker would find in its place.
  Units plain_bound = 0;
  Units rival = 0;
  Proof strength = Proof::search;
  /// Empty in a run that keeps no proofs.
  ProofNode node;
};

/// What an attempt has found.
struct CliqueFindings {
  Units bound = 0;
  /// Of that bound, if it needs one.
  std::optional<ChildProof> proof;
  /// A clique that beats the weight given, or nothing.
  std::vector<Vertex> clique;
  bool has_searched = false;
};

/// How hard an attempt tries after the colouring and the greedy clique.
struct Effort {
  /// For branch and bound, in nominal seconds.
  double search_work = 0;
  /// Whether all of solve() follows.
  bool solves = false;
  /// The time for that. Without one, it does its usual work.
  std::optional<double> solve_seconds;
};

/// Makes attempts, on one thread or with all of a budget's.
class CliqueAttempts {
 public:
  /// `options` are those for solve(). Both must outlive it.
  CliqueAttempts(const OrderedGraph& ordered, const SolveOptions& options)
      : ordered_(ordered), options_(options), problem_(ordered) {}

  /// Tries to bound the cliques that start at v by `to_beat`, or to beat that.
  CliqueFindings at_vertex(Vertex v, Units to_beat, const Effort& effort, const Budget& budget);
  /// The same for the last `size` vertices of the order, where it goes straight to solve().
  CliqueFindings at_core(Vertex size, Units to_beat, const Effort& effort, const Budget& budget);

 private:
  void start(std::vector<Vertex> first, std::span<const Vertex> rest, Units to_beat,
             const Budget& budget);
  bool is_settled() const { return findings_.bound <= to_beat_; }
  bool fits(double bytes_per_pair, const Budget& budget) const;
  void search_past_rival(double work, const Budget& budget);
  void solve_fully(const Budget& budget);
  void offer_clique(std::vector<Vertex> rest);
  void offer_bound(Units of_rest, ChildProof proof);

  const OrderedGraph& ordered_;
  const SolveOptions& options_;
  SmallProblem problem_;
  std::vector<Vertex> first_;  // The vertex that each clique of the problem has besides, if any.
  Units first_weight_ = 0;
  Units plain_bound_ = 0;
  Units to_beat_ = 0;
  CliqueFindings findings_;
};

}  // namespace thetaset
