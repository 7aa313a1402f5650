#include "thetaset/vfa.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <variant>

#include "rounding/patches/patch_vfa.hpp"
#include "rounding/perfect/clique_vfa.hpp"
#include "rounding/perfect/lookahead.hpp"
#include "rounding/perfect/sdp_vfa.hpp"
#include "rounding/vfa/iterative_evaluator.hpp"
#include "rounding/vfa/vfa_rounding.hpp"
#include "support/float_mode.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

constexpr Vertex kLargestDenseValue = 2000;  // Past it, conjugate gradients take over.
// Other solvers stop at about 1e-5, so their duals miss feasibility by up to this share of w_i.
constexpr double kForgivenInfeasibility = 3e-4;
// Without x nothing tells how good a dual is, so it is taken to be this accurate.
constexpr double kAssumedDualAccuracy = 1e-6;

void require_positive_weights(const Graph& graph) {
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    if (graph.weight(v) > 0) continue;
    throw InputError(
        fmt::format("vertex {} has weight {}, but a VFA needs positive weights; "
                    "leave the vertex out",
                    v, graph.weight(v)));
  }
}

void require_finite_entries(const char* name, std::span<const double> values, std::int64_t count) {
  if (std::ssize(values) != count) {
    throw InputError(
        fmt::format("{} has {} entries, but the graph calls for {}", name, values.size(), count));
  }
  if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) {
    throw InputError(fmt::format("{} has an entry that is not finite", name));
  }
}

void require_vertices_of(const Graph& graph, std::span<const Vertex> vertices) {
  for (const Vertex v : vertices) {
    if (v >= 0 && v < graph.vertex_count()) continue;
    throw InputError(fmt::format("there is no vertex {} in a graph of {} vertices, counted from 0",
                                 v, graph.vertex_count()));
  }
}

// The least regularisation, in steps of ten, that makes Q definite. Throws if the dual is unfit.
double check_users_dual(const Graph& graph, const Dual& dual) {
  require_positive_weights(graph);
  require_finite_entries("dual.q", dual.q, graph.vertex_count());
  require_finite_entries("dual.diagonal", dual.diagonal, graph.vertex_count());
  require_finite_entries("dual.off_diagonal", dual.off_diagonal, graph.edge_count());
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    const double slack = kForgivenInfeasibility * (graph.weight(v) + std::abs(dual.diagonal[v]));
    if (dual.diagonal[v] > 0 && -2 * dual.q[v] - dual.diagonal[v] >= graph.weight(v) - slack) {
      continue;
    }
    throw InputError(
        fmt::format("the dual needs Q_ii > 0 and −2q_i − Q_ii ≥ w_i, but vertex {} has "
                    "Q_ii = {}, q_i = {} and w_i = {}",
                    v, dual.diagonal[v], dual.q[v], graph.weight(v)));
  }
  if (graph.vertex_count() > kLargestDenseValue) return kExactRegularization;
  double regularization = kExactRegularization;
  // Half of it must be enough, so that every subset factorises with room to spare.
  while (!dense_value(make_relative_system(graph, dual, regularization / 2))) {
    regularization *= 10;
    if (regularization > 2 * kForgivenInfeasibility) {
      throw InputError("the dual's Q is not positive semidefinite; solve the SDP more accurately");
    }
  }
  return regularization;
}

double sdp_value(const VfaSystem& system) {
  if (system.graph.vertex_count() > kLargestDenseValue) {
    return IterativeEvaluator(system, {}, {}, Budget()).value();
  }
  if (const auto value = dense_value(system)) return *value;
  throw InputError("the dual's Q is not positive semidefinite on these vertices");
}

}  // namespace

struct Vfa::State {
  Graph graph;
  std::vector<double> x;
  double accuracy = 0;
  std::variant<VfaSystem, CliqueLpSolution, PatchValues> source;

  // V on the increasing `vertices`.
  std::unique_ptr<ShrinkingVfa> restricted(std::span<const Vertex> vertices,
                                           const Budget& budget) const {
    if (const auto* lp = std::get_if<CliqueLpSolution>(&source))
      return make_clique_vfa(*lp, vertices);
    if (const auto* patches = std::get_if<PatchValues>(&source)) {
      return make_patch_vfa(*patches, vertices);
    }
    return make_sdp_vfa(std::get<VfaSystem>(source), vertices, budget);
  }
};

Vfa::Vfa(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Vfa Vfa::from_dual(const Graph& graph, const Dual& dual, std::vector<double> x) {
  const DefaultFloatMode mode;
  const double regularization = check_users_dual(graph, dual);
  VfaSystem system = make_relative_system(graph, dual, regularization);
  double accuracy = std::max(kAssumedDualAccuracy, regularization);
  if (!x.empty()) {
    require_finite_entries("x", x, graph.vertex_count());
    const double attained = std::inner_product(x.begin(), x.end(), graph.weights().begin(), 0.0);
    accuracy = std::clamp(std::abs(1 - attained / sdp_value(system)), kLookaheadTolerance,
                          kForgivenInfeasibility);
  }
  return Vfa(std::make_shared<State>(State{graph, std::move(x), accuracy, std::move(system)}));
}

Vfa Vfa::from_clique_lp(const Graph& graph, const RunOptions& options) {
  const DefaultFloatMode mode;
  validate(options);
  require_positive_weights(graph);
  CliqueLpSolution lp = solve_clique_lp(graph, Budget(options));
  const double accuracy = std::max(lp.accuracy, kLookaheadTolerance);
  return Vfa(std::make_shared<State>(State{graph, lp.x, accuracy, std::move(lp)}));
}

Vfa Vfa::from_patches(const Graph& graph, const RunOptions& options) {
  const DefaultFloatMode mode;
  validate(options);
  require_positive_weights(graph);
  PatchValues values = find_patch_values(graph, options.seed, Budget(options));
  const CooledPatches& patches = values.patches;
  const std::vector<float> chances =
      mean_chances(*patches.system, patches.state, all_patches(*patches.system));
  // The last temperature is about the share of V(N) by which the shares may miss their best.
  const double accuracy =
      std::clamp(patches.temperature, kLookaheadTolerance, kForgivenInfeasibility);
  return Vfa(std::make_shared<State>(
      State{graph, {chances.begin(), chances.end()}, accuracy, std::move(values)}));
}

double Vfa::value(std::span<const Vertex> vertices) const {
  const DefaultFloatMode mode;
  require_vertices_of(state_->graph, vertices);
  std::vector<Vertex> set(vertices.begin(), vertices.end());
  std::ranges::sort(set);
  set.erase(std::unique(set.begin(), set.end()), set.end());
  if (const auto* system = std::get_if<VfaSystem>(&state_->source)) {
    return sdp_value(induced_system(*system, set));
  }
  return state_->restricted(set, Budget())->value();
}

std::vector<Vertex> Vfa::round_by_lookahead(const LookaheadOptions& options) const {
  const DefaultFloatMode mode;
  validate(static_cast<const RunOptions&>(options));
  require_vertices_of(state_->graph, options.order);
  const Budget budget(options);
  const auto restrict_vfa = [&](std::span<const Vertex> vertices) {
    return state_->restricted(vertices, budget);
  };
  return round_with_lookahead(
      state_->graph, state_->x, restrict_vfa,
      {state_->accuracy, options.look_ahead, options.second_start, options.order}, budget);
}

std::vector<Vertex> round_by_value(const Graph& graph, const Dual& dual,
                                   const RoundingOptions& rounding, const RunOptions& run) {
  const DefaultFloatMode mode;
  validate(rounding);
  validate(run);
  check_users_dual(graph, dual);
  return round_with_vfa(graph, dual, rounding, Budget(run)).set;
}

}  // namespace thetaset
