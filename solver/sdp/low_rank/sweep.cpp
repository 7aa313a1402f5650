#include "solver/sdp/low_rank/sweep.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/sdp/low_rank/sweep.cpp"
#include <hwy/foreach_target.h>  // Compiles this file once for each instruction set.
#include <hwy/highway.h>

#include <algorithm>
#include <cmath>

#include "support/flush_to_zero.hpp"

HWY_BEFORE_NAMESPACE();
namespace thetaset::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// kWidth is the row width where it is known at compile time, or else 0. The vectors have at most
// kMostLanes entries, which divides the width.
template <typename Real, int kWidth, int kMostLanes>
class BlockStepper {
 public:
  explicit BlockStepper(const Sweep<Real>& sweep) : s_(sweep), layout_(*sweep.layout) {}

  void run(Pass pass, Vertex begin, Vertex end) {
    for (Vertex block = begin; block < end; ++block) {
      first_vertex_ = std::int64_t{block} * kBlockVertices;
      if (pass == Pass::stiffness) {
        find_stiffness(block);
        continue;
      }
      const bool is_lent = layout_.blocks[block].reach >= end;
      if (is_lent == (pass == Pass::lend)) find_forces(block);
      if (pass == Pass::lend) continue;
      gather(block);
      move(block);
    }
  }

 private:
  using Tag = hn::CappedTag<Real, kMostLanes>;
  using Vector = hn::Vec<Tag>;
  using Arc = SweepLayout::Arc;
  static constexpr Tag kTag{};
  static constexpr int kLanes = static_cast<int>(hn::MaxLanes(kTag));
  static_assert(!HWY_HAVE_SCALABLE,
                "kLanes must be the true lane count: see solver/CMakeLists.txt");
  static_assert(kWidestVector % kLanes == 0 && kBlockVertices % kLanes == 0,
                "edges and blocks must hold whole vectors");
  // The vectors of a gradient that are summed in registers at once, where the width is not known.
  static constexpr int kStripVectors = kLanes >= 4 ? 6 : 8;
  static_assert(kStripVectors * kLanes % kMostLanes == 0);

  // The rows of an array. The loops hold these in local variables, since the compiler must assume
  // that storing a vector changes any member.
  template <typename Entry>
  struct Rows {
    Entry* first;
    int width;
    HWY_INLINE Entry* operator[](std::int64_t vertex) const {
      return first + vertex * (kWidth > 0 ? kWidth : width);
    }
  };
  template <typename Entry>
  Rows<Entry> rows_from(Entry* array, std::int64_t vertex) const {
    return {array + vertex * width(), width()};
  }

  int width() const { return kWidth > 0 ? kWidth : s_.width; }
  const Real* row(std::int64_t vertex) const { return s_.rows + vertex * width(); }
  // The block's next rows hold its gradients until they are overwritten.
  Real* gradients(int tail) const { return s_.next_rows + (first_vertex_ + tail) * width(); }
  static HWY_INLINE Vector load(const Real* from) { return hn::LoadU(kTag, from); }
  static HWY_INLINE void store(Vector vector, Real* to) { hn::StoreU(vector, kTag, to); }
  static HWY_INLINE Vector all(Real value) { return hn::Set(kTag, value); }
  static HWY_INLINE Vector along_e0(Real length) {
    return hn::IfThenElseZero(hn::FirstN(kTag, 1), all(length));
  }
  static HWY_INLINE Real total(Vector vector) { return hn::GetLane(hn::SumOfLanes(kTag, vector)); }

  // Lane k of the result is the sum of the lanes of partial(k): two shuffles for each sum.
  template <int kCount = kLanes, typename Partial>
  static HWY_INLINE Vector totals(Partial partial, int first = 0) {
    if constexpr (kCount == 1) {
      return partial(first);
    } else {
      const Vector low = totals<kCount / 2>(partial, first);
      return fold<kCount>(low, totals<kCount / 2>(partial, first + kCount / 2));
    }
  }

  // Merges two vectors of kCount / 2 unfinished sums each. Shuffles within 128 bits are the cheap
  // ones, and they serve for up to eight floats.
  template <int kCount>
  static HWY_INLINE Vector fold([[maybe_unused]] Vector low, [[maybe_unused]] Vector high) {
#if HWY_TARGET == HWY_SCALAR
    return low;  // One lane needs no folding.
#else
    if constexpr (sizeof(Real) != 4 || kLanes > 8) {
      return hn::ConcatEven(kTag, high, low) + hn::ConcatOdd(kTag, high, low);
    } else if constexpr (kCount == 2) {
      return hn::InterleaveLower(kTag, low, high) + hn::InterleaveUpper(kTag, low, high);
    } else if constexpr (kCount == 4) {
      const hn::Repartition<std::uint64_t, Tag> pairs;
      const auto first = hn::BitCast(pairs, low);
      const auto second = hn::BitCast(pairs, high);
      return hn::BitCast(kTag, hn::InterleaveLower(pairs, first, second)) +
             hn::BitCast(kTag, hn::InterleaveUpper(pairs, first, second));
    } else {
      return hn::ConcatLowerLower(kTag, high, low) + hn::ConcatUpperUpper(kTag, high, low);
    }
#endif
  }

  // The lanes add up to a·b.
  HWY_INLINE Vector partial_dot(const Real* a, const Real* b) const {
    Vector sum = load(a) * load(b);
    for (int k = kLanes; k < width(); k += kLanes) sum = hn::MulAdd(load(a + k), load(b + k), sum);
    return sum;
  }

  HWY_INLINE void prefetch(const Real* row) const {
    constexpr int kCacheLine = 64 / sizeof(Real);
    for (int k = 0; k < width(); k += kCacheLine) __builtin_prefetch(row + k);
  }

  // Finds z and updates y, on the block's edges.
  HWY_NOINLINE void find_forces(Vertex block) const {
    const Rows<const Real> rows = rows_from(s_.rows, 0);
    const Edge* edges = layout_.edges.data();
    const bool prefetches = layout_.is_scattered;
    const Vector penalty = all(s_.penalty);
    const Vector dual_step = all(s_.dual_step);
    Vector coupling = all(0);
    Vector violation = all(0);
    const std::int64_t end = layout_.blocks[block + 1].first_edge;
    for (auto first = layout_.blocks[block].first_edge; first < end; first += kLanes) {
      const Edge* ends = edges + first;
      for (int lane = 0; prefetches && lane < kLanes; ++lane) {
        prefetch(rows[ends[lane + SweepLayout::kLookAhead].v]);
      }
      const Vector products = totals([&](int lane) __attribute__((always_inline)) {
        return partial_dot(rows[ends[lane].u], rows[ends[lane].v]);
      });
      const Vector rho = load(s_.penalty_shares + first) * penalty;
      const Vector c = hn::IfThenElseZero(rho > all(0), products);
      const Vector y = load(s_.multipliers + first);
      const Vector z = hn::MulAdd(rho, c, y);
      store(z, s_.forces + first);
      store(hn::MulAdd(rho * c, dual_step, y), s_.multipliers + first);
      coupling = hn::MulAdd(z, c, coupling);
      violation = hn::MulAdd(c, c, violation);
    }
    if (s_.sums == nullptr) return;
    s_.sums[block].coupling = total(coupling);
    s_.sums[block].violation = total(violation);
  }

  // Sums z_ij v_j over the arcs, in kCount vectors from `column` on, and returns Σ |z_ij|.
  template <int kCount>
  static HWY_INLINE Real gather_strip(std::span<const Arc> arcs, const Real* forces,
                                      Rows<const Real> rows, int column, Real* sum) {
    Vector sums[kCount];
    for (Vector& each : sums) each = all(0);
    Vector magnitude = all(0);
    for (const Arc& arc : arcs) {
      const Vector force = all(forces[arc.edge]);
      const Real* head = rows[arc.head] + column;
      for (int k = 0; k < kCount; ++k)
        sums[k] = hn::MulAdd(force, load(head + k * kLanes), sums[k]);
      magnitude += hn::Abs(force);
    }
    for (int k = 0; k < kCount; ++k) store(sums[k], sum + column + k * kLanes);
    return hn::GetLane(magnitude);
  }

  // The last columns, at most kColumns, in one pass: a narrow strip waits on its own additions.
  template <int kColumns>
  static HWY_INLINE Real gather_rest(std::span<const Arc> arcs, const Real* forces,
                                     Rows<const Real> rows, int column, Real* sum) {
    if constexpr (kColumns > kMostLanes) {
      if (rows.width - column < kColumns) {
        return gather_rest<kColumns - kMostLanes>(arcs, forces, rows, column, sum);
      }
    }
    return gather_strip<std::max(kColumns, kMostLanes) / kLanes>(arcs, forces, rows, column, sum);
  }

  static HWY_INLINE Real gather_row(std::span<const Arc> arcs, const Real* forces,
                                    Rows<const Real> rows, Real* sum) {
    if constexpr (kWidth > 0) {
      return gather_strip<kWidth / kLanes>(arcs, forces, rows, 0, sum);
    } else {
      constexpr int kStrip = kStripVectors * kLanes;
      Real magnitude = 0;
      int column = 0;
      for (; column + kStrip <= rows.width; column += kStrip) {
        magnitude = gather_strip<kStripVectors>(arcs, forces, rows, column, sum);
      }
      if (column == rows.width) return magnitude;
      return gather_rest<kStrip - kMostLanes>(arcs, forces, rows, column, sum);
    }
  }

  // For each vertex of the block, Σ z_ij v_j goes to its next row.
  HWY_NOINLINE void gather(Vertex block) {
    const Rows<const Real> rows = rows_from(s_.rows, 0);
    const Rows<const Real> own = rows_from(s_.rows, first_vertex_);
    const Rows<Real> sums = rows_from(s_.next_rows, first_vertex_);
    const Real* forces = s_.forces;
    Real* loads = s_.loads + first_vertex_;
    const Arc* arcs = layout_.arcs.data() + layout_.blocks[block].first_arc;
    const std::uint8_t* tails = layout_.tails.data() + first_vertex_;
    const Vertex* degrees = layout_.degrees.data() + first_vertex_;
    const bool prefetches = layout_.is_scattered;
    for (int place = 0; place < kBlockVertices; ++place) {
      const int tail = tails[place];
      const std::span<const Arc> leaving(arcs, degrees[place]);
      for (std::size_t k = 0; prefetches && k < leaving.size(); ++k) {
        prefetch(rows[arcs[k + SweepLayout::kLookAhead].head]);
        __builtin_prefetch(forces + arcs[k + SweepLayout::kLookAhead].edge);
      }
      loads[tail] = gather_row(leaving, forces, rows, sums[tail]);
      xs_[tail] = *own[tail];
      pulls_[tail] = *sums[tail];
      arcs += leaving.size();
    }
  }

  HWY_NOINLINE void move(Vertex block) {
    const Rows<const Real> own = rows_from(s_.rows, first_vertex_);
    const Rows<Real> next = rows_from(s_.next_rows, first_vertex_);
    const Rows<Real> velocities = rows_from(s_.velocities, first_vertex_);
    for (int first = 0; first < kBlockVertices; first += kLanes) {
      plan_moves(first, totals([&](int lane) __attribute__((always_inline)) {
                   return partial_dot(next[first + lane], own[first + lane]);
                 }));
    }
    if (s_.sums != nullptr) measure(s_.sums[block]);
    const Vector beta = all(s_.momentum);
    for (int first = 0; first < kBlockVertices; first += kLanes) {
      const Vector squared_norms = totals([&](int lane) __attribute__((always_inline)) {
        const int tail = first + lane;
        return push(tail, beta, own[tail], next[tail], velocities[tail]);
      });
      store(all(0.5) / hn::Sqrt(squared_norms), lengths_ + first);
    }
    for (int tail = 0; tail < kBlockVertices; ++tail) return_to_sphere(lengths_[tail], next[tail]);
  }

  // Finds d and the step length of kLanes vertices, from v_i · Σ z_ij v_j.
  HWY_INLINE void plan_moves(int first, Vector products) {
    const std::int64_t vertex = first_vertex_ + first;
    const Vector u0 = hn::MulSub(all(2), load(xs_ + first), all(1));
    const Vector reward = hn::NegMulAdd(load(s_.margins + vertex), u0, load(s_.weights + vertex));
    const Vector d = hn::MulAdd(reward, u0, hn::NegMulAdd(all(2), products, load(pulls_ + first)));
    Vector curvature = hn::MulAdd(all(2), hn::Max(d, all(0)), load(s_.loads + vertex));
    curvature = hn::MulAdd(all(s_.penalty), load(s_.stiffness + vertex), curvature);
    curvature = hn::MulAdd(all(kCurvatureFloor), load(s_.scales + vertex), curvature);
    store(d, s_.diagonal + vertex);
    store(d + d, twice_diagonal_ + first);
    store(d + reward, pulls_ + first);
    store(all(-kStepLength) / curvature, lengths_ + first);
  }

  // g + d·u = Σ z_ij v_j + 2d·v − (d + reward)·e₀
  static HWY_INLINE Vector tangent_gradient(Vector sum, Vector own, Vector twice_d, Vector pull) {
    return hn::MulAdd(twice_d, own, sum) - pull;
  }

  void measure(BlockSums& sums) const {
    sums.objective = 0;
    Vector squares = all(0);
    for (int tail = 0; tail < kBlockVertices; ++tail) {
      const std::int64_t vertex = first_vertex_ + tail;
      sums.objective += static_cast<double>(s_.weights[vertex]) * xs_[tail];
      const Vector inverse_scale = all(1 / s_.scales[vertex]);
      Vector pull = along_e0(pulls_[tail]);
      for (int k = 0; k < width(); k += kLanes, pull = all(0)) {
        const Vector gradient = tangent_gradient(load(gradients(tail) + k), load(row(vertex) + k),
                                                 all(twice_diagonal_[tail]), pull);
        squares = hn::MulAdd(gradient * inverse_scale, gradient, squares);
      }
    }
    sums.gradient = total(squares);
  }

  // Replaces the sum in `next` by the moved u / 2. The lanes of the result add up to its squared
  // norm.
  HWY_INLINE Vector push(int tail, Vector beta, const Real* own, Real* next, Real* velocity) const {
    const Vector share = all(kNesterovShare);
    const Vector carried = hn::MulAdd(share, beta, all(1 - kNesterovShare));
    const Vector length = all(lengths_[tail]);
    const Vector twice_d = all(twice_diagonal_[tail]);
    const int end = width();
    Vector pull = along_e0(pulls_[tail]);
    Vector centre = along_e0(0.5);
    Vector squares = all(0);
    for (int k = 0; k < end; k += kLanes, pull = centre = all(0)) {
      const Vector v = load(own + k);
      const Vector step = length * tangent_gradient(load(next + k), v, twice_d, pull);
      const Vector m = hn::MulAdd(beta, load(velocity + k), step);
      const Vector moved = hn::MulAdd(carried, m, share * step) + (v - centre);
      store(m, velocity + k);
      store(moved, next + k);
      squares = hn::MulAdd(moved, moved, squares);
    }
    return squares;
  }

  HWY_INLINE void return_to_sphere(Real scale, Real* next) const {
    const int end = width();
    store(hn::MulAdd(all(scale), load(next), along_e0(0.5)), next);
    for (int k = kLanes; k < end; k += kLanes) store(all(scale) * load(next + k), next + k);
  }

  void find_stiffness(Vertex block) {
    const Arc* arcs = layout_.arcs.data() + layout_.blocks[block].first_arc;
    for (int place = 0; place < kBlockVertices; ++place) {
      const std::span own(arcs, layout_.degrees[first_vertex_ + place]);
      const int tail = layout_.tails[first_vertex_ + place];
      if (!own.empty()) s_.stiffness[first_vertex_ + tail] = stiffness(tail, own);
      arcs += own.size();
    }
  }

  // Removes the part along u = 2v − e₀, and returns the length of the rest.
  HWY_INLINE Real make_tangent(Real* vector, const Real* own) const {
    const Real along = 2 * total(partial_dot(vector, own)) - *vector;
    Vector squares = all(0);
    for (int k = 0; k < width(); k += kLanes) {
      Vector rest = hn::NegMulAdd(all(2 * along), load(own + k), load(vector + k));
      if (k == 0) rest += along_e0(along);
      store(rest, vector + k);
      squares = hn::MulAdd(rest, rest, squares);
    }
    return std::sqrt(total(squares));
  }

  HWY_INLINE void add_multiple(Real factor, const Real* term, Real* sum) const {
    for (int k = 0; k < width(); k += kLanes) {
      store(hn::MulAdd(all(factor), load(term + k), load(sum + k)), sum + k);
    }
  }

  // The penalty's Hessian at v_i is Σ ρ_e v_j v_jᵀ, in the tangent space. Its trace bounds the
  // curvature, but is far too high at a large degree; then the largest eigenvalue takes its place.
  Real stiffness(int tail, std::span<const Arc> arcs) const {
    Real trace = 0;
    Real shares = 0;
    Real largest = 0;
    Vertex stiffest = arcs.front().head;
    for (const Arc& arc : arcs) {
      const Real x = *row(arc.head);
      const Real term = s_.penalty_shares[arc.edge] * x * (1 - x);
      trace += term;
      shares += s_.penalty_shares[arc.edge];
      stiffest = term > largest ? arc.head : stiffest;
      largest = std::max(largest, term);
    }
    Real curvature = trace;
    if (arcs.size() > 2) {
      const Real eigenvalue = std::max(power_step(tail, arcs, stiffest), largest);
      curvature = std::min(trace, static_cast<Real>(kEigenvalueSafety) * eigenvalue);
    }
    return 2 * curvature + static_cast<Real>(kStiffnessFloor) * shares;
  }

  // One step of the power iteration on that Hessian, from the last axis. A share of the stiffest
  // neighbour is mixed in, so that an axis that has gone stale is soon replaced.
  Real power_step(int tail, std::span<const Arc> arcs, Vertex stiffest) const {
    constexpr Real kTiny = 1e-12F;
    const Real* own = row(first_vertex_ + tail);
    Real* axis = s_.stiff_axes + (first_vertex_ + tail) * width();
    Real* product = gradients(tail);
    const Real mixed = kFreshAxisShare / std::sqrt(std::abs(*row(stiffest)) + kTiny);
    add_multiple(mixed, row(stiffest), axis);
    const Real inverse = 1 / (make_tangent(axis, own) + kTiny);
    std::fill_n(product, width(), 0);
    for (const Arc& arc : arcs) {
      const Real along = inverse * total(partial_dot(axis, row(arc.head)));
      add_multiple(s_.penalty_shares[arc.edge] * along, row(arc.head), product);
    }
    const Real eigenvalue = make_tangent(product, own);
    std::fill_n(axis, width(), 0);
    add_multiple(1 / (eigenvalue + kTiny), product, axis);
    return eigenvalue;
  }

  const Sweep<Real> s_;
  const SweepLayout& layout_;
  std::int64_t first_vertex_ = 0;
  // For each vertex of the block.
  HWY_ALIGN Real xs_[kBlockVertices];
  HWY_ALIGN Real twice_diagonal_[kBlockVertices];
  HWY_ALIGN Real pulls_[kBlockVertices];
  HWY_ALIGN Real lengths_[kBlockVertices];  // Of the step, and then the scale back to the sphere.
};

template <typename Real, int kWidth, int kMostLanes = kWidth % 16 == 0 ? 16 : kNarrowestRow>
void step_blocks(const Sweep<Real>& sweep, Pass pass, Vertex begin, Vertex end) {
  BlockStepper<Real, kWidth, kMostLanes>(sweep).run(pass, begin, end);
}

void sweep_floats(const Sweep<float>& sweep, Pass pass, Vertex begin, Vertex end) {
#if HWY_TARGET <= HWY_AVX2  // Unrolling narrow vectors would only slow the build.
  if (sweep.width == 8) return step_blocks<float, 8>(sweep, pass, begin, end);
  if (sweep.width == 16) return step_blocks<float, 16>(sweep, pass, begin, end);
  if (sweep.width == 24) return step_blocks<float, 24>(sweep, pass, begin, end);
  if (sweep.width == 32) return step_blocks<float, 32>(sweep, pass, begin, end);
  if (sweep.width == 40) return step_blocks<float, 40>(sweep, pass, begin, end);
  if (sweep.width == 48) return step_blocks<float, 48>(sweep, pass, begin, end);
  if (sweep.width == 64) return step_blocks<float, 64>(sweep, pass, begin, end);
  step_blocks<float, 0>(sweep, pass, begin, end);
#else
  step_blocks<float, 0, kNarrowestRow>(sweep, pass, begin, end);
#endif
}

void sweep_doubles(const Sweep<double>& sweep, Pass pass, Vertex begin, Vertex end) {
  step_blocks<double, 0, kNarrowestRow>(sweep, pass, begin, end);
}

}  // namespace thetaset::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thetaset {

HWY_EXPORT(sweep_floats);
HWY_EXPORT(sweep_doubles);

void sweep_blocks(const Sweep<float>& sweep, Pass pass, Vertex begin, Vertex end) {
  const FlushToZero flush;
  HWY_DYNAMIC_DISPATCH(sweep_floats)(sweep, pass, begin, end);
}

void sweep_blocks(const Sweep<double>& sweep, Pass pass, Vertex begin, Vertex end) {
  const FlushToZero flush;
  HWY_DYNAMIC_DISPATCH(sweep_doubles)(sweep, pass, begin, end);
}

}  // namespace thetaset
#endif
