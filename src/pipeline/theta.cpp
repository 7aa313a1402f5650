#include "pipeline/converge.hpp"
#include "pipeline/entry.hpp"

namespace thetaset {
namespace {

// What stopped the component with the widest interval.
ThetaStatus reason_for_shortfall(const Decomposition& parts, const Budget& budget) {
  if (budget.interrupted()) return ThetaStatus::interrupted;
  if (budget.expired()) return ThetaStatus::time_limit;
  ThetaStatus reason = ThetaStatus::stalled;
  double widest = 0;
  for (const Component* component : parts.components()) {
    const SdpSolver* sdp = component->sdp_if_any();
    const auto ended = sdp != nullptr ? sdp->ended() : std::nullopt;
    const double width = component->theta().upper - component->theta().lower;
    if (!ended || ended == ThetaStatus::converged || width <= widest) continue;
    reason = *ended;
    widest = width;
  }
  return reason;
}

}  // namespace

ThetaResult theta(const Graph& graph, const ThetaOptions& options, const Budget& budget) {
  Run run(graph, CertificateKind::theta, RuleSet::theta(), options, budget);
  converge(run, options.tolerance, options.reductions ? BoundsFrom::anything : BoundsFrom::sdp,
           budget);

  const Decomposition& parts = run.parts();
  const Interval interval = parts.theta();
  const SolverSummary solvers = summarize_solvers(parts);
  ThetaResult result{.status = interval.width() <= options.tolerance
                                   ? ThetaStatus::converged
                                   : reason_for_shortfall(parts, budget),
                     .lower = interval.lower,
                     .upper = interval.upper,
                     .proof = parts.weakest_proof(CertificateKind::theta),
                     .solver = solvers.solver,
                     .rank = solvers.rank,
                     .iterations = solvers.iterations,
                     .warnings = run.finish()};
  if (result.proof == Proof::lanczos) result.failure_probability = kRunFailureProbability;
  if (options.certify) result.certificate = run.certificate(interval);
  result.seconds = budget.elapsed_seconds();
  return result;
}

ThetaResult theta(const Graph& graph, const ThetaOptions& options) {
  validate(options);
  return theta(graph, options, Budget(options));
}

}  // namespace thetaset
