#include "pipeline/routes/entry.hpp"
#include "pipeline/routes/theta/converge.hpp"
#include "support/float_mode.hpp"

namespace thetaset {
namespace {

// What stopped the component with the widest interval.
ThetaStatus reason_for_shortfall(const Run& run, const Budget& budget) {
  if (budget.interrupted()) return ThetaStatus::interrupted;
  if (budget.expired()) return ThetaStatus::time_limit;
  ThetaStatus reason = ThetaStatus::stalled;
  double widest = 0;
  for (const Component* component : run.parts().components()) {
    const SdpSolver* sdp = run.sdp().solver_if_any(*component);
    const auto ended = sdp != nullptr ? sdp->ended() : std::nullopt;
    const Interval interval = run.sdp().theta(*component);
    const double width = interval.upper - interval.lower;
    if (!ended || ended == ThetaStatus::converged || width <= widest) continue;
    reason = *ended;
    widest = width;
  }
  return reason;
}

}  // namespace

ThetaResult theta(const Graph& graph, const ThetaOptions& options, const Budget& budget) {
  const DefaultFloatMode mode;
  Run run(graph, CertificateKind::theta, RuleSet::theta(), options, budget);
  converge(run, options.tolerance, options.reductions ? BoundsFrom::anything : BoundsFrom::sdp,
           budget);

  const Interval interval = run.sdp().theta();
  const SolverSummary solvers = run.sdp().summary();
  ThetaResult result{.status = interval.width() <= options.tolerance
                                   ? ThetaStatus::converged
                                   : reason_for_shortfall(run, budget),
                     .lower = interval.lower,
                     .upper = interval.upper,
                     .proof = run.sdp().theta_strength(),
                     .iterations = solvers.iterations,
                     .warnings = run.finish()};
  if (solvers.largest != nullptr) {
    result.solver = solvers.largest->solver();
    result.rank = solvers.largest->rank();
  }
  if (result.proof == Proof::lanczos) result.failure_probability = kRunFailureProbability;
  if (options.certify) result.certificate = run.certificate(interval);
  result.seconds = budget.elapsed_seconds();
  result.history = run.history();
  return result;
}

ThetaResult theta(const Graph& graph, const ThetaOptions& options) {
  validate(options);
  return theta(graph, options, Budget(options));
}

}  // namespace thetaset
