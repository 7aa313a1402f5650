// The paper's Algorithm 3, which rounds one dual of the SDP to a stable set on any graph.
//
// If I is the set of vertices that are still free, a best next vertex maximises w_j + α(I ∖ N[j]).
// Algorithm 3 puts the VFA in the place of α, and so takes the j with the largest
//
//   w_j − loss_j,   where loss_j = V(I) − V(I ∖ N[j]).
//
// Small or dense components use the exact evaluator, and pick one vertex at a time. Large sparse
// ones use the iterative evaluator, and pick many in a round, since distant picks hardly change
// each other's losses.
//
// A dual is optimal only to some accuracy, and scores that differ by less are tied. The algorithm
// leaves open which of them wins, and on random or symmetric graphs the set hangs on it by a few
// percent. So a rounding may make several passes, which break the ties in different ways.

#pragma once

#include "rounding/vfa/rounding_loop.hpp"
#include "thetaset/options.hpp"
#include "thetaset/relaxation.hpp"

namespace thetaset {

/// The VFA of a feasible dual, for positive weights. Its picks do not depend on the number of
/// threads. The graph must outlive it.
std::unique_ptr<RoundingVfa> make_sdp_rounding(const Graph& graph, const Dual& proved,
                                               const RoundingOptions& options);

/// The most work that one of its calls of pick() is predicted to take.
double longest_sdp_pick(const Graph& graph);

/// The whole rounding with that VFA. Once the budget expires, the set is completed greedily.
RoundedSet round_with_vfa(const Graph& graph, const Dual& proved, const RoundingOptions& options,
                          const Budget& budget);

/// What several passes need to know of the dual.
struct Passes {
  double accuracy = 0;  ///< The relative width of the interval around θ.
  double enough = 0;    ///< No set is heavier.
  double work = 0;      ///< The nominal seconds for further passes.
  std::uint64_t seed = 0;
};

/// The heaviest set of round_with_vfa() and of further passes, which break the ties at random.
RoundedSet round_with_passes(const Graph& graph, const Dual& proved, const RoundingOptions& options,
                             const Passes& passes, const Budget& budget);

}  // namespace thetaset
