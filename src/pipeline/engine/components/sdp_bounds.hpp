// The SDP as a source of bounds: one solver for each component that needs one, and all that a run
// knows about θ. theta(), the paper's methods, the schedule and the checkpoint share these solvers.

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "pipeline/engine/components/decomposition.hpp"
#include "pipeline/engine/components/per_component.hpp"
#include "solver/sdp/sdp_solver.hpp"

namespace thetaset {

/// The SDP solvers of a run, summed up.
struct SolverSummary {
  /// That of the largest component that has used one; null if none has.
  const SdpSolver* largest = nullptr;
  std::int64_t iterations = 0;
};

class SdpBounds {
 public:
  /// Both must outlive it.
  SdpBounds(const Decomposition& parts, const ThetaOptions& options)
      : parts_(parts), options_(options) {}

  /// Made at the first call.
  SdpSolver& solver(const Component& component);
  const SdpSolver* solver_if_any(const Component& component) const;
  /// Frees the solver's working memory; its bounds stay.
  void release(const Component& component);
  /// The bound on α that its solver has proved, if any, and the same offered to the component.
  std::optional<BoundOffer> bound_on_sets(const Component& component) const;
  void publish(Component& component) const;

  /// The best bounds on θ of a component, from its solver, its set and its clique cover.
  Interval theta(const Component& component) const;
  /// Leaves the set and the cover out of theta(). The solver must have proved both of its bounds.
  void rely_on_solver_alone(const Component& component);

  /// These are of the whole graph.
  Interval theta() const;
  Proof theta_strength() const;
  ProofNode theta_proof() const;
  SolverSummary summary() const;
  /// What memory has cost the solvers.
  std::vector<std::string> warnings() const;

 private:
  struct State {
    State(const Graph& graph, const SdpSettings& settings) : solver(graph, settings) {}

    SdpSolver solver;
    bool stands_alone = false;
  };

  // The solver, if it gives the upper bound on θ.
  const SdpSolver* behind_upper_bound(const Component& component) const;
  ProofNode theta_proof(const Component& component) const;

  const Decomposition& parts_;
  const ThetaOptions& options_;
  PerComponent<State> states_;
};

}  // namespace thetaset
