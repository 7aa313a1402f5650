// What the three SDP methods have in common: low-rank, dense and interior-point.
//
// A method only estimates. It offers its estimates to a ProvedInterval, which keeps what it can
// prove, so a fault in a method can cost time but cannot give a false bound. SdpSolver chooses
// among the methods, and an Iterate carries one method's progress to the next, or to a checkpoint.

#pragma once

#include <cstdint>
#include <optional>

#include "solver/sdp/proof/proved_interval.hpp"
#include "support/budget.hpp"
#include "thetaset/relaxation.hpp"

namespace thetaset {

/// Where a method stands, in the graph's own weights and in terms that every method understands.
struct Iterate {
  Factor primal;
  DualEstimate dual;
  std::int64_t iterations = 0;
};

/// Whether it has the sizes that the graph needs.
inline bool fits(const Graph& graph, const Factor& factor) {
  return factor.rank > 0 &&
         std::ssize(factor.entries) == std::int64_t{factor.rank} * graph.vertex_count();
}
inline bool fits(const Graph& graph, const Iterate& iterate) {
  return fits(graph, iterate.primal) && iterate.iterations >= 0 &&
         std::ssize(iterate.dual.diagonal) == graph.vertex_count() &&
         std::ssize(iterate.dual.off_diagonal) == graph.edge_count();
}

/// One way to solve the SDP of a graph with positive weights. The graph must outlive the method.
class SdpMethod {
 public:
  virtual ~SdpMethod() = default;

  /// Iterates for a short while, and offers its estimates to `interval` when a proof looks worth
  /// its cost for reaching the relative width `tolerance`. Returns soon after the budget expires.
  /// Returns a status (stalled, or one of the limits) once further calls cannot help.
  virtual std::optional<ThetaStatus> advance(ProvedInterval& interval, double tolerance,
                                             const Budget& budget) = 0;

  virtual Iterate iterate() const = 0;
  virtual std::int64_t iterations() const = 0;
  virtual int rank() const = 0;
  /// For display only: asking for it never changes the iteration.
  virtual Diagnostics diagnostics() const = 0;
  /// The work done so far, proofs aside, in nominal seconds of one 2 GHz core. It is counted, not
  /// timed, so that schedules built on it repeat exactly.
  virtual double work() const = 0;
};

/// What a method is predicted to need.
struct SdpCost {
  double seconds = 0;  ///< Nominal, as SdpMethod::work().
  double bytes = 0;
};

}  // namespace thetaset
