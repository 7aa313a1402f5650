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
// Large enough to grow at once where it is wanted, and to shake the vectors out of a flat spot.
constexpr double kNewColumnSize = 0.06;

std::int64_t round_up(std::int64_t count, int multiple) {
  return (count + multiple - 1) / multiple * multiple;
}

}  // namespace

template <typename Real>
AugmentedLagrangian<Real>::AugmentedLagrangian(const Graph& graph, int rank)
    : vertex_count_(graph.vertex_count()),
      edge_count_(graph.edge_count()),
      weight_scale_(weight_scale(graph)) {
  // A padding vertex has no weight and no arcs, and rests at v = 0.
  const std::int64_t padded = round_up(vertex_count_, kBlockVertices);
  weights_.assign(padded, 0);
  scales_.assign(padded, 1);
  margins_.assign(padded, 0);
  diagonal_.assign(padded, 0);
  sums_.resize(padded / kBlockVertices);
  for (Vertex v = 0; v < vertex_count_; ++v) {
    weights_[v] = static_cast<Real>(graph.weight(v) / weight_scale_);
    scales_[v] = std::max<Real>(weights_[v], kLeastScale);
  }
  lay_out_arcs(graph);
  allocate_rows(rank);
}

template <typename Real>
AugmentedLagrangian<Real>::AugmentedLagrangian(const Graph& graph, int rank, std::uint64_t seed)
    : AugmentedLagrangian(graph, rank) {
  Random random(seed);
  const double spread = std::sqrt(3.0 / rank);
  for (Vertex v = 0; v < vertex_count_; ++v) {
    for (Real& entry : mutable_row(v)) entry = static_cast<Real>(spread * (random.uniform() - 0.5));
    mutable_row(v)[0] += Real{0.25};
    return_to_sphere(v);
  }
}

template <typename Real>
AugmentedLagrangian<Real>::AugmentedLagrangian(const Graph& graph, const Factor& factor,
                                               std::span<const double> off_diagonal)
    : AugmentedLagrangian(graph, factor.rank) {
  for (Vertex v = 0; v < vertex_count_; ++v) {
    std::copy_n(factor.entries.begin() + std::int64_t{v} * rank_, rank_, mutable_row(v).begin());
    return_to_sphere(v);
  }
  const auto arc_values = spread_to_arcs<double>(graph, off_diagonal);
  std::int64_t arc = 0;
  for_each_slot(0, block_count(), [&](Vertex, Vertex, std::int64_t slot) {
    multipliers_[slot] = static_cast<Real>(2 * arc_values[arc++] / weight_scale_);
  });
}

template <typename Real>
void AugmentedLagrangian<Real>::lay_out_arcs(const Graph& graph) {
  const auto offsets = Adjacency::offsets(graph);
  first_arc_.assign(1, 0);
  for (std::int64_t first = 0; first < vertex_count_; first += kBlockVertices) {
    const auto end = std::min<std::int64_t>(first + kBlockVertices, vertex_count_);
    first_arc_.push_back(first_arc_.back() +
                         round_up(offsets[end] - offsets[first], kRowAlignment));
  }
  tails_.assign(first_arc_.back(), 0);
  heads_.assign(first_arc_.back() + kRowAlignment, 0);
  penalty_shares_.assign(first_arc_.back(), 0);
  multipliers_.assign(first_arc_.back(), 0);
  first_edge_.assign(first_arc_.size(), 0);
  is_scattered_ = 4 * count_far_edges(graph) > graph.edge_count();
  std::int64_t slot = 0;
  std::int64_t edges = 0;
  for (Vertex u = 0; u < vertex_count_; ++u) {
    if (u % kBlockVertices == 0) slot = first_arc_[u / kBlockVertices];
    for (const Vertex v : graph.neighbors(u)) {
      tails_[slot] = u % kBlockVertices;
      heads_[slot] = v;
      penalty_shares_[slot++] = std::sqrt(scales_[u] * scales_[v]);
      edges += u < v ? 1 : 0;
    }
    first_edge_[u / kBlockVertices + 1] = edges;
  }
}

// Calls visit(tail, head, slot) for each arc of a run of blocks, in the graph's order.
template <typename Real>
template <typename Visit>
void AugmentedLagrangian<Real>::for_each_slot(Vertex begin, Vertex end, Visit&& visit) const {
  for (Vertex block = begin; block < end; ++block) {
    for (auto slot = first_arc_[block]; slot < first_arc_[block + 1]; ++slot) {
      if (penalty_shares_[slot] > 0)
        visit(block * kBlockVertices + tails_[slot], heads_[slot], slot);
    }
  }
}

// Calls work(begin, end) on each thread, for a run of blocks. The runs cost the same, and are the
// same in every call, for the caches' sake.
template <typename Real>
template <typename Work>
void AugmentedLagrangian<Real>::share_blocks(int threads, Work&& work) const {
  const int parts =
      static_cast<int>(std::clamp<double>(2 * step_work() / kStepWorthThreads, 1, threads));
  const auto work_before = [&](const std::int64_t& arc) {
    return step_work(static_cast<double>(&arc - first_arc_.data()) * kBlockVertices, arc, width_);
  };
  const auto boundary = [&](int part) {
    if (part == parts) return block_count();
    const double share = work_before(first_arc_.back()) * part / parts;
    return static_cast<Vertex>(std::ranges::lower_bound(first_arc_, share, {}, work_before) -
                               first_arc_.begin());
  };
  run_in_team(parts, [&](int part) { work(boundary(part), boundary(part + 1)); });
}

template <typename Real>
template <typename Visit>
void AugmentedLagrangian<Real>::share_vertices(int threads, Visit&& visit) const {
  share_blocks(threads, [&](std::int64_t begin, std::int64_t end) {
    const auto last = std::min<std::int64_t>(end * kBlockVertices, vertex_count_);
    for (auto v = begin * kBlockVertices; v < last; ++v) visit(static_cast<Vertex>(v));
  });
}

template <typename Real>
void AugmentedLagrangian<Real>::allocate_rows(int rank) {
  THETASET_ASSERT(rank >= 1);
  rank_ = rank;
  width_ = static_cast<int>(round_up(rank, kRowAlignment));
  for (auto* rows : {&next_rows_, &velocities_, &rows_}) {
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
  for (Vertex v = 0; v < part.vertex_count_; ++v) {
    const std::int64_t from = std::int64_t{vertices[v]} * width_;
    std::copy_n(&rows_[from], width_, &part.rows_[std::int64_t{v} * width_]);
    std::copy_n(&velocities_[from], width_, &part.velocities_[std::int64_t{v} * width_]);
    part.margins_[v] = margins_[vertices[v]] * rescale;
  }
  // The subgraph's arcs come in the same order here.
  std::int64_t source = 0;
  part.for_each_slot(0, part.block_count(), [&](Vertex tail, Vertex head, std::int64_t slot) {
    source = std::max(source, first_arc_[vertices[tail] / kBlockVertices]);
    while (tails_[source] != vertices[tail] % kBlockVertices || heads_[source] != vertices[head]) {
      ++source;
    }
    part.multipliers_[slot] = multipliers_[source] * rescale;
  });
  part.steps_ = steps_;
  part.work_ = work_ + 3 * part.step_work();
  return part;
}

template <typename Real>
void AugmentedLagrangian<Real>::sweep(const Dynamics& dynamics, Real* estimates, int threads) {
  const Sweep<Real> sweep{.width = width_,
                          .prefetches = is_scattered_,
                          .penalty = static_cast<Real>(dynamics.penalty),
                          .dual_step = static_cast<Real>(dynamics.dual_share * dynamics.friction),
                          .momentum = static_cast<Real>(1 - dynamics.friction),
                          .first_arc = first_arc_.data(),
                          .tails = tails_.data(),
                          .heads = heads_.data(),
                          .penalty_shares = penalty_shares_.data(),
                          .multipliers = multipliers_.data(),
                          .estimates = estimates,
                          .weights = weights_.data(),
                          .scales = scales_.data(),
                          .margins = margins_.data(),
                          .diagonal = diagonal_.data(),
                          .rows = rows_.data(),
                          .next_rows = next_rows_.data(),
                          .velocities = velocities_.data(),
                          .sums = sums_.data()};
  share_blocks(threads, [&](Vertex begin, Vertex end) { sweep_blocks(sweep, begin, end); });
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
DualEstimate AugmentedLagrangian<Real>::step_and_estimate(const Dynamics& dynamics,
                                                          const Budget& budget, DualEstimate dual) {
  estimates_.resize(heads_.size());
  sweep(dynamics, estimates_.data(), budget.threads());
  dual.diagonal.resize(vertex_count_);
  dual.off_diagonal.resize(edge_count_);
  share_vertices(budget.threads(),
                 [&](Vertex v) { dual.diagonal[v] = diagonal_[v] * weight_scale_; });
  share_blocks(budget.threads(), [&](Vertex begin, Vertex end) {
    auto edge = first_edge_[begin];
    for_each_slot(begin, end, [&](Vertex tail, Vertex head, std::int64_t slot) {
      if (tail < head) dual.off_diagonal[edge++] = estimates_[slot] * weight_scale_ / 2;
    });
  });
  return dual;
}

template <typename Real>
void AugmentedLagrangian<Real>::set_margins(std::span<const double> margins) {
  THETASET_ASSERT(std::ssize(margins) == vertex_count_);
  for (Vertex v = 0; v < vertex_count_; ++v)
    margins_[v] = static_cast<Real>(margins[v] / weight_scale_);
}

template <typename Real>
void AugmentedLagrangian<Real>::raise_rank(int rank, std::uint64_t seed) {
  THETASET_ASSERT(rank >= rank_);
  const AlignedVector<Real> old_rows = std::move(rows_);
  const int old_rank = rank_;
  const std::int64_t old_width = width_;
  allocate_rows(rank);
  Random random(seed);
  for (Vertex v = 0; v < vertex_count_; ++v) {
    const auto vector = mutable_row(v);
    std::copy_n(&old_rows[v * old_width], old_rank, vector.begin());
    for (Real& entry : vector.subspan(old_rank)) {
      entry = static_cast<Real>(kNewColumnSize * (random.uniform() - 0.5));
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
  factor.entries.resize(std::int64_t{vertex_count_} * rank_);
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
  const double total_scale = std::accumulate(scales_.begin(), scales_.begin() + vertex_count_, 0.0);
  return {(total.objective - total.coupling / 2) * weight_scale_,
          std::sqrt(total.violation / std::max<double>(2 * edge_count_, 1)),
          std::sqrt(total.gradient / std::max(total_scale, kLeastScale))};
}

template <typename Real>
double AugmentedLagrangian<Real>::step_work(double vertices, double arcs, int rank) {
  const double lines = static_cast<double>(round_up(rank, kRowAlignment) * sizeof(Real)) / 64;
  return 1e-9 * (vertices * (10 + 10 * lines) + arcs * (3 + 2.5 * lines));
}

template <typename Real>
double AugmentedLagrangian<Real>::bytes(const Graph& graph, int rank) {
  const double per_vertex = (3.0 * round_up(rank, kRowAlignment) + 4) * sizeof(Real);
  return per_vertex * graph.vertex_count() + (5 + 3.0 * sizeof(Real)) * 2 * graph.edge_count();
}

template class AugmentedLagrangian<float>;
template class AugmentedLagrangian<double>;

}  // namespace thetaset
