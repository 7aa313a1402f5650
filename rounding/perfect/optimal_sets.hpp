// The paper's Algorithm 2, by which enumerate() lists the optimal sets.
//
// With S chosen and the vertices J still free, no completion weighs more than w(S) + V(J). So a
// vertex j can be discarded if
//
//   w(S) + w_j + V(J ∖ N[j]) < target.
//
// The search discards what it can, and then branches on taking a vertex or leaving it out.

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "graph/weights.hpp"
#include "rounding/vfa/vfa_system.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// The paper's Algorithm 2, as a branch and bound. It lists stable sets that reach a target
/// weight, among them all the maximal ones. With α as the target, those are the optimal sets.
///
/// V_SDP only suggests what to discard; each discard is then proved from the dual, with allowance
/// for rounding errors. So a poor dual costs time, and never a set. With an interior-point dual of
/// a unipolar, chordal or co-chordal graph it meets no dead ends, and ℓ sets take O(n²ℓ)
/// evaluations.
class OptimalSets {
 public:
  /// The weights must be positive, and whole numbers of the graph's WeightUnit. The dual must be
  /// proved feasible.
  OptimalSets(const Graph& graph, const Dual& dual, Units target);

  /// The next set, in increasing order. There is none if finished(), if the budget expired, or if
  /// this call has done `work_limit` nominal seconds of work; a later call goes on from there.
  /// Throws ResourceError if a few dense inverses do not fit the budget's memory.
  std::optional<std::vector<Vertex>> next(double work_limit, const Budget& budget);

  bool finished() const { return open_.empty(); }
  /// It holds for the rest of the search.
  void raise_target(Units target) { target_ = target; }

  std::int64_t evaluations() const { return evaluations_; }
  /// The nominal seconds of the last call to next().
  double last_work() const { return work_; }

 private:
  // S, and the vertices J that may still join it.
  struct Node {
    std::vector<Vertex> chosen;
    std::vector<Vertex> free;
  };
  class Descent;

  WeightUnit unit_;
  std::vector<Units> weights_;
  VfaSystem exact_;        // Q and −q, for the proofs.
  VfaSystem regularised_;  // For the evaluator.
  Units target_;
  std::vector<Node> open_;
  std::int64_t evaluations_ = 0;
  double work_ = 0;
};

/// A proved bound on the weight of every stable set within `vertices`, from any y at all. The
/// system is that of a feasible dual, without regularisation, and y is zero off `vertices`.
double proved_vfa_bound(const VfaSystem& system, std::span<const Vertex> vertices,
                        std::span<const double> y);

}  // namespace thetaset
