#include "solver/sdp/low_rank/augmented_lagrangian.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "arithmetic/random.hpp"
#include "graph/adjacency.hpp"
#include "graph/renumbering.hpp"
#include "graph/weights.hpp"
#include "support/assert.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// Lighter vertices than this share of the mean are stepped as if they had this weight.
constexpr double kLeastScale = 0.01;
// Below this much work, a step is over before a second thread has joined it.
constexpr double kStepWorthThreads = 4e-5;

// Added to each s = x (1 − x) in ρ_e, so that no edge is over ten times as stiff as another.
constexpr double kSpreadFloor = 0.028;
// A vertex's size is this share of its weight, and this of its load Σ |z|. That is about the weight
// on a sparse graph. In a clique of k the load is 2k, and the multipliers have as much further to
// go.
constexpr double kWeightShare = 0.5;
constexpr double kLoadShare = 0.15;
// Past this multiple of the weight, load and penalty drive each other into oscillation.
constexpr double kMostLoad = 10;
// The penalties and step lengths are calibrated again after this share of the steps since the last
// jump of the vectors; but after at most 30 steps, or a fifteenth of all.
constexpr double kCalibrationGrowth = 0.4;
constexpr double kLeastCalibrationSteps = 3;
constexpr double kUsualCalibrationSteps = 30;
constexpr double kStepsPerCalibrationStep = 15;
// A step is unstable once some s has outgrown its calibration, so that is checked in between.
constexpr int kStepsPerGrowthCheck = 12;
constexpr double kSafeSpreadGrowth = 1.25;
constexpr double kSafeSpreadChange = 0.005;
// What a calibration costs, in steps.
constexpr double kCalibrationWork = 4;

}  // namespace

template <typename Real>
AugmentedLagrangian<Real>::AugmentedLagrangian(const Graph& graph, int rank)
    : layout_(graph), weight_scale_(weight_scale(graph)), sums_(layout_.block_count()) {
  for (auto* values : {&penalty_shares_, &multipliers_, &forces_}) {
    values->resize(layout_.padded_edges());
  }
  // A padding vertex has no weight and no arcs, and rests at v = 0.
  for (auto* values : {&weights_, &margins_, &stiffness_, &diagonal_, &loads_, &spreads_}) {
    values->resize(layout_.padded_vertices());
  }
  scales_.assign(layout_.padded_vertices(), 1);
  for (Vertex v = 0; v < layout_.vertex_count; ++v) {
    weights_[v] = static_cast<Real>(graph.weight(v) / weight_scale_);
    scales_[v] = std::max<Real>(weights_[v], kLeastScale);
  }
  allocate_rows(rank);
}

template <typename Real>
AugmentedLagrangian<Real>::AugmentedLagrangian(const Graph& graph, int rank, std::uint64_t seed)
    : AugmentedLagrangian(graph, rank) {
  Random random(seed);
  const double spread = std::sqrt(3.0 / rank);
  for (Vertex v = 0; v < layout_.vertex_count; ++v) {
    for (Real& entry : mutable_row(v)) entry = static_cast<Real>(spread * (random.uniform() - 0.5));
    mutable_row(v)[0] += Real{0.25};
    return_to_sphere(v);
  }
}

template <typename Real>
AugmentedLagrangian<Real>::AugmentedLagrangian(const Graph& graph, const Factor& factor,
                                               std::span<const double> off_diagonal)
    : AugmentedLagrangian(graph, factor.rank) {
  for (Vertex v = 0; v < layout_.vertex_count; ++v) {
    std::copy_n(factor.entries.begin() + std::int64_t{v} * rank_, rank_, mutable_row(v).begin());
    return_to_sphere(v);
  }
  std::ranges::transform(off_diagonal, multipliers_.begin(), [&](double entry) {
    return static_cast<Real>(2 * entry / weight_scale_);
  });
}

template <typename Real>
int AugmentedLagrangian<Real>::team_size(int threads) const {
  return static_cast<int>(std::clamp<double>(2 * step_work() / kStepWorthThreads, 1, threads));
}

// Calls work(begin, end) on each thread, for a run of blocks. The runs cost the same, and are the
// same in every call, for the caches' sake.
template <typename Real>
template <typename Work>
void AugmentedLagrangian<Real>::share_blocks(int threads, Work&& work) const {
  const int parts = team_size(threads);
  const auto& blocks = layout_.blocks;
  const auto work_before = [&](const SweepLayout::Block& block) {
    return step_work(static_cast<double>(&block - blocks.data()) * kBlockVertices,
                     static_cast<double>(block.first_arc), width_);
  };
  const auto boundary = [&](int part) {
    if (part == parts) return layout_.block_count();
    const double share = work_before(blocks.back()) * part / parts;
    return static_cast<Vertex>(std::ranges::lower_bound(blocks, share, {}, work_before) -
                               blocks.begin());
  };
  run_in_team(parts, [&](int part) { work(boundary(part), boundary(part + 1)); });
}

template <typename Real>
template <typename Visit>
void AugmentedLagrangian<Real>::share_edges(int threads, Visit&& visit) const {
  const int parts = team_size(threads);
  run_in_team(parts, [&](int part) {
    const std::int64_t end = layout_.edge_count * (part + 1) / parts;
    for (auto edge = layout_.edge_count * part / parts; edge < end; ++edge) visit(edge);
  });
}

template <typename Real>
template <typename Visit>
void AugmentedLagrangian<Real>::share_vertices(int threads, Visit&& visit) const {
  share_blocks(threads, [&](std::int64_t begin, std::int64_t end) {
    const auto last = std::min<std::int64_t>(end * kBlockVertices, layout_.vertex_count);
    for (auto v = begin * kBlockVertices; v < last; ++v) visit(static_cast<Vertex>(v));
  });
}

template <typename Real>
void AugmentedLagrangian<Real>::allocate_rows(int rank) {
  THETASET_ASSERT(rank >= 1);
  rank_ = rank;
  width_ = row_width(rank);
  expect_change();
  for (auto* rows : {&next_rows_, &velocities_, &stiff_axes_, &rows_}) {
    *rows = AlignedVector<Real>();  // Frees the old rows first.
    rows->resize(weights_.size() * width_);
  }
}

template <typename Real>
void AugmentedLagrangian<Real>::return_to_sphere(Vertex v) {
  const auto vector = mutable_row(v);
  vector[0] -= Real{0.5};
  const Real radius =
      std::sqrt(std::inner_product(vector.begin(), vector.end(), vector.begin(), Real{0}));
  if (radius > 0) {
    for (Real& entry : vector) entry /= 2 * radius;
    vector[0] += Real{0.5};
  }
}

template <typename Real>
AugmentedLagrangian<Real> AugmentedLagrangian<Real>::restricted(
    const Graph& subgraph, std::span<const Vertex> vertices) const {
  THETASET_ASSERT(std::ssize(vertices) == subgraph.vertex_count() &&
                  std::ranges::is_sorted(vertices));
  AugmentedLagrangian part(subgraph, rank_);
  const auto rescale = static_cast<Real>(weight_scale_ / part.weight_scale_);
  for (Vertex v = 0; v < part.layout_.vertex_count; ++v) {
    const std::int64_t from = std::int64_t{vertices[v]} * width_;
    std::copy_n(&rows_[from], width_, &part.rows_[std::int64_t{v} * width_]);
    std::copy_n(&velocities_[from], width_, &part.velocities_[std::int64_t{v} * width_]);
    std::copy_n(&stiff_axes_[from], width_, &part.stiff_axes_[std::int64_t{v} * width_]);
    part.loads_[v] = loads_[vertices[v]] * rescale;
    part.margins_[v] = margins_[vertices[v]] * rescale;
  }
  // The subgraph's edges come in the same order here.
  std::int64_t source = 0;
  for (std::int64_t edge = 0; edge < part.layout_.edge_count; ++edge) {
    const auto [u, v] = part.layout_.edges[edge];
    while (layout_.edges[source] != Edge{vertices[u], vertices[v]}) ++source;
    part.multipliers_[edge] = multipliers_[source] * rescale;
  }
  part.steps_ = steps_;
  part.work_ = work_ + 3 * part.step_work();
  return part;
}

template <typename Real>
void AugmentedLagrangian<Real>::expect_change() {
  last_change_ = next_calibration_ = steps_;
}

template <typename Real>
void AugmentedLagrangian<Real>::calibrate(const Sweep<Real>& sweep, int threads) {
  share_vertices(threads, [&](Vertex v) {
    const Real x = row(v)[0];
    spreads_[v] = std::max<Real>(x * (1 - x), 0);
    const double load = std::min<double>(loads_[v], kMostLoad * std::max<Real>(scales_[v], 1));
    const double size = kWeightShare * scales_[v] + kLoadShare * load;
    // The diagonal is free until the next step.
    diagonal_[v] = static_cast<Real>(std::sqrt(size / (4 * (spreads_[v] + kSpreadFloor))));
  });
  share_edges(threads, [&](std::int64_t edge) {
    penalty_shares_[edge] = diagonal_[layout_.edges[edge].u] * diagonal_[layout_.edges[edge].v];
  });
  share_blocks(threads,
               [&](Vertex begin, Vertex end) { sweep_blocks(sweep, Pass::stiffness, begin, end); });
  work_ += kCalibrationWork * step_work();
  const double longest =
      std::max(kUsualCalibrationSteps, static_cast<double>(steps_) / kStepsPerCalibrationStep);
  const double calm = kCalibrationGrowth * static_cast<double>(steps_ - last_change_);
  next_calibration_ =
      steps_ + static_cast<std::int64_t>(std::clamp(calm, kLeastCalibrationSteps, longest));
}

template <typename Real>
void AugmentedLagrangian<Real>::sweep(const Dynamics& dynamics, BlockSums* sums, int threads) {
  const Sweep<Real> sweep{.layout = &layout_,
                          .width = width_,
                          .penalty = static_cast<Real>(dynamics.penalty),
                          .dual_step = static_cast<Real>(dynamics.dual_share * dynamics.friction),
                          .momentum = static_cast<Real>(1 - dynamics.friction),
                          .penalty_shares = penalty_shares_.data(),
                          .multipliers = multipliers_.data(),
                          .forces = forces_.data(),
                          .weights = weights_.data(),
                          .scales = scales_.data(),
                          .margins = margins_.data(),
                          .stiffness = stiffness_.data(),
                          .diagonal = diagonal_.data(),
                          .loads = loads_.data(),
                          .rows = rows_.data(),
                          .next_rows = next_rows_.data(),
                          .velocities = velocities_.data(),
                          .stiff_axes = stiff_axes_.data(),
                          .sums = sums};
  if (needs_calibration()) calibrate(sweep, threads);
  for (const Pass pass : {Pass::lend, Pass::step}) {
    if (pass == Pass::lend && team_size(threads) == 1) continue;
    share_blocks(threads, [&](Vertex begin, Vertex end) { sweep_blocks(sweep, pass, begin, end); });
  }
  rows_.swap(next_rows_);
  ++steps_;
  work_ += step_work();
}

template <typename Real>
void AugmentedLagrangian<Real>::step(int count, const Dynamics& dynamics, const Budget& budget) {
  for (int taken = 0; taken < count && !budget.expired(); ++taken) {
    sweep(dynamics, nullptr, budget.threads());
  }
}

template <typename Real>
void AugmentedLagrangian<Real>::step_and_measure(const Dynamics& dynamics, const Budget& budget) {
  sweep(dynamics, sums_.data(), budget.threads());
}

template <typename Real>
DualEstimate AugmentedLagrangian<Real>::step_and_estimate(const Dynamics& dynamics,
                                                          const Budget& budget, DualEstimate dual) {
  step_and_measure(dynamics, budget);
  dual.diagonal.resize(layout_.vertex_count);
  dual.off_diagonal.resize(layout_.edge_count);
  share_vertices(budget.threads(),
                 [&](Vertex v) { dual.diagonal[v] = diagonal_[v] * weight_scale_; });
  share_edges(budget.threads(), [&](std::int64_t edge) {
    dual.off_diagonal[edge] = forces_[edge] * weight_scale_ / 2;
  });
  return dual;
}

template <typename Real>
bool AugmentedLagrangian<Real>::needs_calibration() const {
  if (steps_ >= next_calibration_) return true;
  if (steps_ % kStepsPerGrowthCheck != 0) return false;
  for (Vertex v = 0; v < layout_.vertex_count; ++v) {
    const Real x = row(v)[0];
    if (x * (1 - x) > kSafeSpreadGrowth * spreads_[v] + kSafeSpreadChange) return true;
  }
  return false;
}

template <typename Real>
void AugmentedLagrangian<Real>::halt() {
  std::ranges::fill(velocities_, 0);
  next_calibration_ = steps_;
}

template <typename Real>
void AugmentedLagrangian<Real>::set_margins(std::span<const double> margins) {
  THETASET_ASSERT(std::ssize(margins) == layout_.vertex_count);
  for (Vertex v = 0; v < layout_.vertex_count; ++v)
    margins_[v] = static_cast<Real>(margins[v] / weight_scale_);
}

template <typename Real>
void AugmentedLagrangian<Real>::raise_rank(int rank, double size, std::uint64_t seed) {
  THETASET_ASSERT(rank >= rank_);
  const AlignedVector<Real> old_rows = std::move(rows_);
  const int old_rank = rank_;
  const std::int64_t old_width = width_;
  allocate_rows(rank);
  Random random(seed);
  for (Vertex v = 0; v < layout_.vertex_count; ++v) {
    const auto vector = mutable_row(v);
    std::copy_n(&old_rows[v * old_width], old_rank, vector.begin());
    for (Real& entry : vector.subspan(old_rank)) {
      entry = static_cast<Real>(size * (random.uniform() - 0.5));
    }
    return_to_sphere(v);
  }
}

template <typename Real>
void AugmentedLagrangian<Real>::displace(std::span<const double> amounts,
                                         std::span<const double> direction, int threads) {
  share_vertices(threads, [&](Vertex v) {
    const auto vector = mutable_row(v);
    for (int k = 0; k < rank_; ++k) vector[k] += static_cast<Real>(amounts[v] * direction[k]);
    return_to_sphere(v);
  });
}

template <typename Real>
Factor AugmentedLagrangian<Real>::factor(int threads, Factor factor) const {
  if (factor.rank != rank_) {
    factor = {rank_, {}};  // Frees the old entries first.
  }
  factor.entries.resize(std::int64_t{layout_.vertex_count} * rank_);
  share_vertices(threads, [&](Vertex v) {
    std::ranges::copy(row(v), factor.entries.begin() + std::int64_t{v} * rank_);
  });
  return factor;
}

template <typename Real>
Residuals AugmentedLagrangian<Real>::residuals() const {
  BlockSums total;
  for (const BlockSums& block : sums_) {
    total.objective += block.objective;
    total.coupling += block.coupling;
    total.violation += block.violation;
    total.gradient += block.gradient;
  }
  const double total_scale =
      std::accumulate(scales_.begin(), scales_.begin() + layout_.vertex_count, 0.0);
  return {(total.objective - total.coupling) * weight_scale_,
          std::sqrt(total.violation / std::max<double>(layout_.edge_count, 1)),
          std::sqrt(total.gradient / std::max(total_scale, kLeastScale))};
}

template <typename Real>
double AugmentedLagrangian<Real>::step_work(double vertices, double arcs, int rank) {
  const double lines = static_cast<double>(row_width(rank) * sizeof(Real)) / 64;
  return 1e-9 * (vertices * (4 + 5 * lines) + arcs * (1 + 1.6 * lines));
}

template <typename Real>
double AugmentedLagrangian<Real>::bytes(const Graph& graph, int rank) {
  const double per_vertex = (4.0 * row_width(rank) + 8) * sizeof(Real);
  const double per_edge = sizeof(Edge) + 2 * sizeof(SweepLayout::Arc) + 4 * sizeof(Real);
  return per_vertex * graph.vertex_count() + per_edge * static_cast<double>(graph.edge_count());
}

template class AugmentedLagrangian<float>;
template class AugmentedLagrangian<double>;

}  // namespace thetaset
