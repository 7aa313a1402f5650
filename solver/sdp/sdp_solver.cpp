#include "solver/sdp/sdp_solver.hpp"

#include <algorithm>
#include <array>

#include "solver/sdp/dense/dense.hpp"
#include "solver/sdp/interior_point/interior_point.hpp"
#include "solver/sdp/low_rank/low_rank.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// By how surely they converge.
constexpr std::array kSolversBySureness{Solver::low_rank, Solver::dense, Solver::interior_point};
// Up to this cost, the interior-point method's further digits are worth any wait.
constexpr double kNegligibleSeconds = 0.02;
// After a stall, a surer method takes over if it costs at most this, or ten times the work so far.
constexpr double kRescueSeconds = 30;
constexpr double kRescueGrowth = 10;
// The boundary-point method is slow on the graphs on which the low-rank method is slow.
constexpr double kDenseHandicap = 4;

SdpCost cost_of(Solver solver, const Graph& graph, double tolerance) {
  if (solver == Solver::interior_point) return interior_point_cost(graph);
  return solver == Solver::dense ? dense_cost(graph, tolerance) : low_rank_cost(graph, tolerance);
}

Solver cheapest_solver(const Graph& graph, double tolerance, std::uint64_t memory,
                       double spare_work) {
  Solver best = Solver::low_rank;
  double least = low_rank_cost(graph, tolerance).seconds;
  for (const Solver solver : {Solver::dense, Solver::interior_point}) {
    const SdpCost cost = cost_of(solver, graph, tolerance);
    const bool is_free = solver == Solver::interior_point &&
                         cost.seconds <= std::min(kNegligibleSeconds, spare_work);
    if (cost.bytes <= static_cast<double>(memory) && (cost.seconds < least || is_free)) {
      best = solver;
      least = cost.seconds;
    }
  }
  return best;
}

}  // namespace

SdpSolver::SdpSolver(const Graph& graph, const SdpSettings& settings)
    : graph_(graph),
      settings_(settings),
      interval_(graph, settings.seed, settings.failure_probability) {
  if (settings_.max_rank && settings_.solver == Solver::automatic) {
    settings_.solver = Solver::low_rank;
  }
}

void SdpSolver::advance(double tolerance, const Budget& budget) {
  const bool is_automatic = settings_.solver == Solver::automatic;
  if (!method_) {
    switch_to(is_automatic
                  ? cheapest_solver(graph_, tolerance, budget.memory(), settings_.spare_work)
                  : settings_.solver);
  }
  ended_ = method_->advance(interval_, tolerance, budget);
  if (!is_automatic || interval_.width() <= tolerance || ended_ == ThetaStatus::time_limit) return;
  if (const auto surer = surer_solver(tolerance, budget)) switch_to(*surer);
}

void SdpSolver::run(double tolerance, const Budget& budget,
                    const std::function<void()>& after_each_advance) {
  while (!ended_ && interval_.width() > tolerance && !budget.expired()) {
    advance(tolerance, budget);
    if (after_each_advance) after_each_advance();
  }
}

std::optional<Solver> SdpSolver::surer_solver(double tolerance, const Budget& budget) const {
  const double most_seconds =
      std::min(ended_ ? std::max(kRescueSeconds, kRescueGrowth * work()) : work(),
               budget.remaining_seconds());
  for (auto surer = kSolversBySureness.rbegin(); *surer != solver_; ++surer) {
    const SdpCost cost = cost_of(*surer, graph_, tolerance);
    const double seconds = cost.seconds * (*surer == Solver::dense ? kDenseHandicap : 1);
    if (seconds <= most_seconds && cost.bytes <= static_cast<double>(budget.memory()))
      return *surer;
  }
  return std::nullopt;
}

void SdpSolver::switch_to(Solver solver) {
  THETASET_ASSERT(solver != Solver::automatic);
  if (method_) {
    resting_ = method_->iterate();
    earlier_work_ += method_->work();
    method_.reset();
  }
  const Iterate* start = resting_.dual.diagonal.empty() ? nullptr : &resting_;
  if (solver == Solver::low_rank) {
    method_ = make_low_rank_method(graph_, settings_.seed, settings_.max_rank, start);
  } else {
    method_ = solver == Solver::dense ? make_dense_method(graph_, start)
                                      : make_interior_point_method(graph_);
  }
  resting_ = {};
  solver_ = solver;
  ended_.reset();
}

void SdpSolver::release() {
  last_rank_ = rank();
  last_diagnostics_ = diagnostics();
  resting_ = {.iterations = iterations()};
  earlier_work_ += method_ ? method_->work() : 0;
  method_.reset();
  ended_ = ended_.value_or(ThetaStatus::converged);
}

Iterate SdpSolver::iterate() const { return method_ ? method_->iterate() : resting_; }

double SdpSolver::work() const {
  return earlier_work_ + (method_ ? method_->work() : 0) + interval_.work();
}

SdpCost cheapest_sdp_cost(const Graph& graph, double tolerance, std::uint64_t memory) {
  return cost_of(cheapest_solver(graph, tolerance, memory, 0), graph, tolerance);
}

}  // namespace thetaset
