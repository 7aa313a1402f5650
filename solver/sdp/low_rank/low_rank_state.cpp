#include "solver/sdp/low_rank/low_rank_state.hpp"

#include <algorithm>
#include <cmath>

#include "definite/graph_matrix.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// With this floor under x(1 − x), a shift is at most 9 times as large on one vertex as on another.
constexpr double kLeastSpread = 0.03;

AugmentedLagrangian<float> first_engine(const Graph& graph, const Iterate& start, int most_rank,
                                        std::uint64_t seed) {
  if (start.primal.rank < 1 || start.primal.rank > most_rank) {
    return {graph, std::min(kNarrowestRow, most_rank), seed};
  }
  return {graph, start.primal, start.dual.off_diagonal};
}

Prices add_prices(const Prices& a, const Prices& b) {
  return {a.shift + b.shift, a.lanczos + b.lanczos, a.mean_diagonal + b.mean_diagonal};
}

}  // namespace

LowRankState::LowRankState(const Graph& graph, const Iterate& start, int most_rank,
                           std::uint64_t seed)
    : graph_(graph), engine_(first_engine(graph, start, most_rank, seed)) {
  profile_.resize(graph.vertex_count());
  margins_.resize(graph.vertex_count());
}

void LowRankState::step(int count, const Dynamics& dynamics, const Budget& budget) {
  std::visit([&](auto& engine) { engine.step(count, dynamics, budget); }, engine_);
}

void LowRankState::measure(const Dynamics& dynamics, const Budget& budget) {
  const auto record = [&](auto& engine) {
    dual_ = engine.step_and_estimate(dynamics, budget, std::move(dual_));
    residuals_ = engine.residuals();
    const auto prices_of = [&](RowBlock block) {
      Prices prices;
      for (Vertex v = block.begin; v < block.end; ++v) {
        const double x = engine.x(v);
        const double spread = std::max(x * (1 - x), 1e-9);
        profile_[v] = engine.scale(v) * (0.25 + kLeastSpread) / (spread + kLeastSpread);
        dual_.diagonal[v] += margins_[v];
        prices.shift += profile_[v] * spread;
        prices.lanczos += (std::abs(dual_.diagonal[v]) + graph_.weight(v)) * x;
        prices.mean_diagonal += std::abs(dual_.diagonal[v]) / graph_.vertex_count();
      }
      return prices;
    };
    prices_ = sum_over_blocks(graph_, budget.threads(), prices_of, add_prices);
    other_work_ += engine.step_work();
  };
  std::visit(record, engine_);
}

void LowRankState::measure_violation(const Dynamics& dynamics, const Budget& budget) {
  const auto record = [&](auto& engine) {
    engine.step_and_measure(dynamics, budget);
    residuals_.violation = engine.residuals().violation;
  };
  std::visit(record, engine_);
}

void LowRankState::change_phase(Phase from, Phase to) {
  const auto change = [&](auto& engine) {
    if (from == Phase::tighten) engine.restore_multipliers();
    if (to == Phase::tighten) engine.save_multipliers();
    if (from != Phase::converge) engine.halt();
  };
  std::visit(change, engine_);
}

void LowRankState::set_margin(double margin) {
  margin_ = margin;
  for (std::size_t v = 0; v < margins_.size(); ++v) margins_[v] = margin * profile_[v];
  std::visit([&](auto& engine) { engine.set_margins(margins_); }, engine_);
}

EscapeOutcome LowRankState::escape(const EscapeRequest& request, const Budget& budget) {
  THETASET_ASSERT(is_measured());
  return std::visit(
      [&](auto& engine) { return escape_saddle(graph_, dual_, request, engine, budget); }, engine_);
}

void LowRankState::use_double_precision() {
  THETASET_ASSERT(is_measured() && !has_double_precision());
  const Factor vectors = std::get<0>(engine_).factor();
  other_work_ += std::get<0>(engine_).work();
  engine_.emplace<1>(graph_, vectors, dual_.off_diagonal);
  std::get<1>(engine_).set_margins(margins_);
}

DualEstimate LowRankState::dual(double shift, double offset) const {
  DualEstimate shifted = dual_;
  for (std::size_t v = 0; v < profile_.size(); ++v) {
    shifted.diagonal[v] += shift * profile_[v] - offset;
  }
  return shifted;
}

Factor LowRankState::factor(int threads, Factor storage) const {
  return std::visit([&](const auto& engine) { return engine.factor(threads, std::move(storage)); },
                    engine_);
}

double LowRankState::price_of(std::span<const double> shifts) const {
  const auto sum = [&](const auto& engine) {
    double price = 0;
    for (Vertex v = 0; v < graph_.vertex_count(); ++v) {
      price += shifts[v] * std::max(engine.x(v) * (1 - engine.x(v)), 0.0);
    }
    return price;
  };
  return std::visit(sum, engine_);
}

int LowRankState::rank() const {
  return std::visit([](const auto& engine) { return engine.rank(); }, engine_);
}

double LowRankState::step_work() const {
  return std::visit([](const auto& engine) { return engine.step_work(); }, engine_);
}

double LowRankState::work() const {
  return other_work_ + std::visit([](const auto& engine) { return engine.work(); }, engine_);
}

double LowRankState::product_work() const { return GraphMatrix::product_seconds(graph_); }

// Two factors of doubles and two duals are always held: the best and the latest. An escape, a proof
// and a copy for a checkpoint or certificate need more, but never at the same time.
double LowRankState::bytes(const Graph& graph, int rank, bool double_precision) {
  const double engine = double_precision ? AugmentedLagrangian<double>::bytes(graph, rank)
                                         : AugmentedLagrangian<float>::bytes(graph, rank);
  const double vertices = graph.vertex_count();
  const auto edges = static_cast<double>(graph.edge_count());
  const double held = (16.0 * rank + 100) * vertices + 16 * edges;
  const double escape = 260 * vertices + 24 * edges;
  const double proof = 100 * vertices + 32 * edges;
  const double copy = (8.0 * rank + 100) * vertices + 16 * edges;
  return engine + held + std::max({escape, proof, copy});
}

}  // namespace thetaset
