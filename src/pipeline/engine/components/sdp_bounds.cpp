#include "pipeline/engine/components/sdp_bounds.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "arithmetic/random.hpp"
#include "checker/totals.hpp"

namespace thetaset {
namespace {

// The nominal seconds that all components together may spend on digits that were not asked for.
constexpr double kSpareWork = 0.5;

ProofNode dual_leaf(const SdpSolver& solver) {
  return {DualProof{solver.interval().dual(), solver.interval().method()}};
}

double cover_value(const Component& component) {
  return component.unit().value_up(component.cover_bound().value);
}

}  // namespace

SdpSolver& SdpBounds::solver(const Component& component) {
  if (State* state = states_.find(component)) return state->solver;
  const Lineage& lineage = component.lineage();
  const SdpSettings settings{options_.solver, options_.max_rank,
                             derive_seed(options_.seed, lineage.id), lineage.failure_probability,
                             kSpareWork * component.size() / parts_.size()};
  return states_.put(component, std::make_unique<State>(component.graph(), settings)).solver;
}

const SdpSolver* SdpBounds::solver_if_any(const Component& component) const {
  const State* state = states_.find(component);
  return state != nullptr ? &state->solver : nullptr;
}

void SdpBounds::release(const Component& component) {
  if (State* state = states_.find(component)) state->solver.release();
}

std::optional<BoundOffer> SdpBounds::bound_on_sets(const Component& component) const {
  const SdpSolver* solver = solver_if_any(component);
  if (solver == nullptr || std::isinf(solver->interval().upper())) return std::nullopt;
  return BoundOffer{component.unit().units_down(solver->interval().upper()),
                    solver->interval().method().proof, [solver] { return dual_leaf(*solver); }};
}

void SdpBounds::publish(Component& component) const {
  if (const auto bound = bound_on_sets(component)) {
    component.offer_bound(*bound);
  }
}

Interval SdpBounds::theta(const Component& component) const {
  const Interval combinatorial{component.rounded_weight(), cover_value(component)};
  const State* state = states_.find(component);
  if (state == nullptr) return combinatorial;
  const ProvedInterval& proved = state->solver.interval();
  if (state->stands_alone) return {proved.lower(), proved.upper()};
  return {std::max(combinatorial.lower, proved.lower()),
          std::min(combinatorial.upper, proved.upper())};
}

void SdpBounds::rely_on_solver_alone(const Component& component) {
  states_.find(component)->stands_alone = true;
}

const SdpSolver* SdpBounds::behind_upper_bound(const Component& component) const {
  const State* state = states_.find(component);
  if (state == nullptr) return nullptr;
  const bool is_better = state->solver.interval().upper() < cover_value(component);
  return is_better || state->stands_alone ? &state->solver : nullptr;
}

Interval SdpBounds::theta() const {
  ThetaTotals totals(parts_.unit());
  totals.add_offset(parts_.kernel().offset, parts_.kernel().excess);
  for (const Component* component : parts_.components()) {
    const Interval interval = theta(*component);
    totals.add(interval.lower, interval.upper);
  }
  return {totals.lower(), totals.upper()};
}

Proof SdpBounds::theta_strength() const {
  Proof weakest = Proof::combinatorial;
  for (const Component* component : parts_.components()) {
    if (const SdpSolver* solver = behind_upper_bound(*component)) {
      weakest = std::max(weakest, solver->interval().method().proof);
    }
  }
  return weakest;
}

ProofNode SdpBounds::theta_proof(const Component& component) const {
  const SdpSolver* solver = behind_upper_bound(component);
  ProofNode leaf = solver != nullptr ? dual_leaf(*solver) : *component.cover_bound().proof;
  const State* state = states_.find(component);
  if (state != nullptr &&
      (state->stands_alone || theta(component).lower > component.rounded_weight())) {
    leaf.factor = state->solver.interval().primal();
  } else {
    leaf.set = component.set();
  }
  return component.in_kernel_order(std::move(leaf));
}

ProofNode SdpBounds::theta_proof() const {
  std::vector<ProofNode> leaves;
  for (const Component* component : parts_.components()) leaves.push_back(theta_proof(*component));
  return reduce_and_split(parts_.kernel().steps, std::move(leaves));
}

SolverSummary SdpBounds::summary() const {
  SolverSummary summary;
  double largest_size = 0;
  parts_.for_each_descendant([&](const Component& component) {
    const SdpSolver* solver = solver_if_any(component);
    if (solver == nullptr || !solver->solver()) return;
    summary.iterations += solver->iterations();
    if (component.size() <= largest_size) return;
    largest_size = component.size();
    summary.largest = solver;
  });
  return summary;
}

std::vector<std::string> SdpBounds::warnings() const {
  std::optional<int> capped_rank;
  bool took_lanczos = false;
  parts_.for_each_descendant([&](const Component& component) {
    const SdpSolver* solver = solver_if_any(component);
    if (solver == nullptr) return;
    if (solver->ended() == ThetaStatus::memory_limit) capped_rank = solver->rank();
    took_lanczos = took_lanczos || solver->interval().prover().short_of_memory();
  });
  std::vector<std::string> warnings;
  if (capped_rank == 0) {
    warnings.emplace_back("the SDP solver did not fit in memory, so it gave no bound");
  } else if (capped_rank) {
    warnings.push_back(fmt::format("memory held the SDP solver back, at rank {}", *capped_rank));
  }
  if (took_lanczos) {
    warnings.emplace_back(
        "the Cholesky factor did not fit in memory, so the randomised Lanczos proof was used");
  }
  return warnings;
}

}  // namespace thetaset
