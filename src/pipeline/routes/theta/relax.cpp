#include <fmt/core.h>

#include <cmath>

#include "arithmetic/directed.hpp"
#include "graph/renumbering.hpp"
#include "solver/sdp/sdp_solver.hpp"
#include "support/float_mode.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/relaxation.hpp"

namespace thetaset {
namespace {

// Q = diag(w) and q = −w are feasible for t = Σ w_i, and optimal where there are no edges.
Dual diagonal_dual(const Graph& graph) {
  Dual dual{.off_diagonal = std::vector<double>(graph.edge_count())};
  for (const double weight : graph.weights()) {
    dual.t = add_up(dual.t, weight);
    dual.q.push_back(-weight);
    dual.diagonal.push_back(weight);
  }
  return dual;
}

void require_positive_weights(const Graph& graph) {
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    if (graph.weight(v) > 0) continue;
    throw InputError(fmt::format("vertex {} weighs {}, but the relaxation needs positive weights",
                                 v, graph.weight(v)));
  }
}

ThetaStatus status_of(const SdpSolver& sdp, double tolerance, const Budget& budget) {
  if (sdp.interval().width() <= tolerance) return ThetaStatus::converged;
  if (budget.interrupted()) return ThetaStatus::interrupted;
  return sdp.ended().value_or(ThetaStatus::time_limit);
}

}  // namespace

Relaxation relax(const Graph& graph, const ThetaOptions& options) {
  const DefaultFloatMode mode;
  validate(options);
  require_positive_weights(graph);
  if (graph.vertex_count() == 0) return {};
  const Budget budget(options);
  Relaxation relaxation{.dual = diagonal_dual(graph)};

  const Renumbering numbering(graph, better_order(graph));
  SdpSolver sdp(numbering.graph(), {options.solver, options.max_rank, options.seed});
  const ProvedInterval& interval = sdp.interval();
  sdp.run(options.tolerance, budget, [&] {
    if (!options.on_progress) return;
    options.on_progress({"sdp", budget.elapsed_seconds(), interval.lower(),
                         std::min(interval.upper(), relaxation.dual.t), sdp.iterations(),
                         sdp.rank(), sdp.diagnostics()});
  });

  constexpr auto kGiven = Renumbering::Toward::source;
  const bool is_proved = std::isfinite(interval.upper());
  if (is_proved) relaxation.dual = numbering.carry(interval.dual(), kGiven);
  relaxation.factor = numbering.carry(interval.primal(), kGiven);
  relaxation.x = numbering.on_vertices(interval.x(), kGiven);
  const Proof proof = is_proved ? interval.method().proof : Proof::combinatorial;
  relaxation.interval = {
      .status = status_of(sdp, options.tolerance, budget),
      .lower = interval.lower(),
      .upper = relaxation.dual.t,
      .proof = proof,
      .failure_probability = proof == Proof::lanczos ? kRunFailureProbability : 0,
      .solver = sdp.solver(),
      .rank = sdp.rank(),
      .iterations = sdp.iterations(),
      .seconds = budget.elapsed_seconds()};
  return relaxation;
}

}  // namespace thetaset
