#include <algorithm>

#include "checker/totals.hpp"
#include "graph/stable_set.hpp"
#include "pipeline/engine/activities/activities.hpp"
#include "pipeline/engine/components/gap_shares.hpp"
#include "pipeline/engine/run/history.hpp"
#include "pipeline/routes/entry.hpp"
#include "pipeline/routes/restriction/restricted.hpp"
#include "pipeline/routes/whole_graph/paper_methods.hpp"
#include "solver/sdp/interior_point/interior_point.hpp"
#include "solver/sdp/sdp_solver.hpp"
#include "support/float_mode.hpp"

namespace thetaset {
namespace {

bool is_from_paper(Method method) {
  return method != Method::automatic && method != Method::patches;
}

RuleSet rules_for(const SolveOptions& options) {
  if (is_from_paper(options.method))
    return options.method == Method::vfa ? RuleSet::paper() : RuleSet::none();
  return RuleSet::stable_set();
}

// The theorems behind Algorithm 1 need the interior-point solution. Where that is costly, a cheaper
// method goes first, and screens the vertices.
SolveOptions with_solver_for_method(const Graph& graph, SolveOptions options) {
  constexpr double kAffordableSeconds = 0.5;
  if (options.method == Method::lookahead && options.solver == Solver::automatic &&
      !options.max_rank && interior_point_cost(graph).seconds <= kAffordableSeconds) {
    options.solver = Solver::interior_point;
  }
  return options;
}

// Lifting the set, and printing it, must fit within the time limit too. A certificate names the
// graph by a digest of its edges.
Budget less_time_to_finish(const Budget& budget, const Graph& graph, bool certifies) {
  constexpr double kSecondsPerVertex = 1.2e-7;
  const double seconds_per_edge = certifies ? 4e-8 : 1e-8;
  if (!budget.has_deadline()) return budget;
  return budget.within(budget.remaining_seconds() - kSecondsPerVertex * graph.vertex_count() -
                       seconds_per_edge * static_cast<double>(graph.edge_count()));
}

bool ran_out_of_time(const Run& run, Method method) {
  if (run.budget().expired()) return true;
  const auto was_cut_short = [&](const Component* component) {
    const SdpSolver* sdp = run.sdp().solver_if_any(*component);
    if (sdp == nullptr) return !component->is_clique();
    return sdp->ended().value_or(ThetaStatus::time_limit) == ThetaStatus::time_limit;
  };
  return is_from_paper(method) && std::ranges::any_of(run.parts().components(), was_cut_short);
}

SolveStatus status_of(const Run& run, const SolveOptions& options, bool optimal) {
  if (optimal) return SolveStatus::optimal;
  if (run.has_reached(options.gap)) return SolveStatus::finished;
  if (run.budget().interrupted()) return SolveStatus::interrupted;
  return ran_out_of_time(run, options.method) ? SolveStatus::time_limit : SolveStatus::finished;
}

}  // namespace

SolveResult solve(const Graph& graph, const SolveOptions& given, const Budget& budget) {
  if (!given.restriction.empty())
    return solve_restricted(solve, SetKind::stable, graph, given, budget);
  const DefaultFloatMode mode;
  const SolveOptions options = with_solver_for_method(graph, given);
  const std::vector<Vertex> initial_set =
      checked_initial_set(graph, options.initial_set, SetKind::stable);
  const Budget working = less_time_to_finish(budget, graph, options.certify);
  Run run(graph, CertificateKind::solve, rules_for(options), options, working);
  Decomposition& parts = run.parts();

  SolveResult result;
  if (is_from_paper(options.method)) result.trials = solve_and_round(run, options);
  if (!initial_set.empty()) {
    parts.offer_set(initial_set);
    run.end_round("initial-set");
  }
  if (!is_from_paper(options.method)) run_schedule(run, options, repertoire_for(options));

  result.set = make_maximal(graph, parts.lifted_set());
  const SolveTotals totals = solve_totals(graph, parts.unit(), result.set, parts.bound());
  result.status = status_of(run, options, totals.optimal);
  result.optimal = totals.optimal;
  result.weight = totals.weight;
  result.upper_bound = totals.upper_bound;
  result.gap = totals.optimal ? 0 : Interval{totals.weight, totals.upper_bound}.width();
  result.proof = parts.strength();
  if (result.proof == Proof::lanczos) result.failure_probability = kRunFailureProbability;
  result.warnings = run.finish();
  result.stages = run.stages();
  result.stages.back().weight = totals.weight;  // Lifting can free a vertex.
  result.history = run.history();
  record_milestone(result.history, {budget.elapsed_seconds(), totals.weight, totals.upper_bound});
  if (options.locate_gap && !totals.optimal) {
    result.gap_shares = gap_shares(parts, run.patches(), totals.upper_bound - totals.weight);
  }
  if (options.certify) {
    result.certificate = run.certificate({totals.weight, totals.upper_bound}, result.set);
  }
  result.seconds = budget.elapsed_seconds();
  return result;
}

std::uint64_t comfortable_memory(const Graph& graph) {
  // Room for a rank of 64 and a sparse Cholesky factor, or for the dense solvers' matrices.
  const double n = graph.vertex_count();
  const auto m = static_cast<double>(graph.edge_count());
  const double low_rank = 6000 * n + 400 * m;
  const double dense = cheapest_sdp_cost(graph, ThetaOptions().tolerance, UINT64_MAX).bytes;
  return static_cast<std::uint64_t>(1e6 + low_rank + 2 * dense);
}

SolveResult solve(const Graph& graph, const SolveOptions& options) {
  validate(options);
  return solve(graph, options, Budget(options));
}

}  // namespace thetaset
