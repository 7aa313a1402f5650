#include "solver/sdp/low_rank/sweep.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/sdp/low_rank/sweep.cpp"
#include <hwy/foreach_target.h>  // Compiles this file once for each instruction set.
#include <hwy/highway.h>

#include <algorithm>

#include "support/flush_to_zero.hpp"

HWY_BEFORE_NAMESPACE();
namespace thetaset::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// kWidth is the row width where it is known at compile time, or else 0.
template <typename Real, int kWidth>
class BlockStepper {
 public:
  explicit BlockStepper(const Sweep<Real>& sweep) : s_(sweep) {}

  void step(std::int64_t block) {
    first_vertex_ = block * kBlockVertices;
    std::fill_n(gradients(0), kBlockVertices * width(), Real{0});
    std::fill_n(curvatures_, kBlockVertices, Real{0});
    Sums sums;
    for (auto arc = s_.first_arc[block]; arc < s_.first_arc[block + 1]; arc += kLanes) {
      add_arcs(arc, sums);
    }
    for (int vertex = 0; vertex < kBlockVertices; vertex += kLanes) move_vertices(vertex, sums);
    s_.sums[block] = {total(sums.objective), total(sums.coupling), total(sums.violation),
                      total(sums.gradient)};
  }

 private:
  using Tag = hn::CappedTag<Real, kRowAlignment>;
  using Vector = hn::Vec<Tag>;
  static constexpr Tag kTag{};
  static constexpr int kLanes = static_cast<int>(hn::MaxLanes(kTag));
  static_assert(!HWY_HAVE_SCALABLE,
                "kLanes must be the true lane count: see solver/CMakeLists.txt");
  static_assert(kRowAlignment % kLanes == 0 && kBlockVertices % kLanes == 0,
                "rows and blocks must hold whole vectors");

  struct Sums {
    HWY_INLINE Sums()
        : objective(hn::Zero(kTag)),
          coupling(objective),
          violation(objective),
          gradient(objective) {}
    Vector objective, coupling, violation, gradient;
  };

  int width() const { return kWidth > 0 ? kWidth : s_.width; }
  const Real* row(std::int64_t vertex) const { return s_.rows + vertex * width(); }
  // The block's next rows hold its gradients until they are overwritten.
  Real* gradients(int vertex) const { return s_.next_rows + (first_vertex_ + vertex) * width(); }
  static HWY_INLINE Vector load(const Real* from) { return hn::LoadU(kTag, from); }
  static HWY_INLINE void store(Vector vector, Real* to) { hn::StoreU(vector, kTag, to); }
  static HWY_INLINE Vector all(double value) { return hn::Set(kTag, static_cast<Real>(value)); }
  static HWY_INLINE Vector e0() { return hn::IfThenElseZero(hn::FirstN(kTag, 1), all(1)); }
  static HWY_INLINE double total(Vector vector) {
    return hn::GetLane(hn::SumOfLanes(kTag, vector));
  }

  // Lane k of the result is the sum of the lanes of partial_sums_[k]: two shuffles for each sum.
  template <int kCount = kLanes>
  HWY_INLINE Vector finish_sums(int first = 0) const {
    if constexpr (kCount == 1) {
      return load(partial_sums_ + first * kLanes);
    } else {
#if HWY_TARGET != HWY_SCALAR
      const Vector low = finish_sums<kCount / 2>(first);
      const Vector high = finish_sums<kCount / 2>(first + kCount / 2);
      return hn::ConcatEven(kTag, high, low) + hn::ConcatOdd(kTag, high, low);
#endif
    }
  }

  HWY_INLINE void start_dot(const Real* a, const Real* b, int lane) {
    Vector sum = load(a) * load(b);
    for (int k = kLanes; k < width(); k += kLanes) sum = hn::MulAdd(load(a + k), load(b + k), sum);
    store(sum, partial_sums_ + lane * kLanes);
  }

  HWY_INLINE void prefetch(const Real* row) const {
    constexpr int kCacheLine = 64 / sizeof(Real);
    for (int k = 0; k < width(); k += kCacheLine) __builtin_prefetch(row + k);
  }

  // Updates y on kLanes arcs, and adds their terms to g and h.
  HWY_INLINE void add_arcs(std::int64_t arc, Sums& sums) {
    const std::uint8_t* tails = s_.tails + arc;
    const std::int32_t* heads = s_.heads + arc;
    HWY_ALIGN Real head_x[kLanes];
    for (int lane = 0; lane < kLanes; ++lane) {
      start_dot(row(first_vertex_ + tails[lane]), row(heads[lane]), lane);
      head_x[lane] = *row(heads[lane]);
      if (s_.prefetches) prefetch(row(heads[lane + kRowAlignment]));
    }
    const Vector rho = load(s_.penalty_shares + arc) * all(s_.penalty);
    const Vector c = hn::IfThenElseZero(rho > all(0), finish_sums());
    const Vector y = load(s_.multipliers + arc);
    const Vector z = hn::MulAdd(rho, c, y);
    store(hn::MulAdd(rho * c, all(s_.dual_step), y), s_.multipliers + arc);
    if (s_.estimates != nullptr) store(z, s_.estimates + arc);
    sums.coupling = hn::MulAdd(z, c, sums.coupling);
    sums.violation = hn::MulAdd(c, c, sums.violation);

    const Vector x = load(head_x);
    HWY_ALIGN Real forces[kLanes];
    HWY_ALIGN Real curvatures[kLanes];
    store(z, forces);
    store(hn::MulAdd(rho + rho, hn::NegMulAdd(x, x, x) + hn::Abs(c), hn::Abs(z)), curvatures);
    for (int lane = 0; lane < kLanes; ++lane) {
      Real* gradient = gradients(tails[lane]);
      const Real* head = row(heads[lane]);
      const Vector force = hn::Set(kTag, forces[lane]);
      curvatures_[tails[lane]] += curvatures[lane];
      for (int k = 0; k < width(); k += kLanes) {
        store(hn::MulAdd(force, load(head + k), load(gradient + k)), gradient + k);
      }
    }
  }

  // Finds d and the step length of kLanes vertices, and moves them.
  HWY_INLINE void move_vertices(int first, Sums& sums) {
    const std::int64_t vertex = first_vertex_ + first;
    HWY_ALIGN Real xs[kLanes];
    HWY_ALIGN Real pulls[kLanes];
    for (int lane = 0; lane < kLanes; ++lane) {
      start_dot(gradients(first + lane), row(vertex + lane), lane);
      xs[lane] = *row(vertex + lane);
      pulls[lane] = *gradients(first + lane);
    }
    const Vector x = load(xs);
    const Vector weight = load(s_.weights + vertex);
    const Vector scale = load(s_.scales + vertex);
    const Vector u0 = hn::MulSub(all(2), x, all(1));
    const Vector reward = hn::NegMulAdd(load(s_.margins + vertex), u0, weight);
    const Vector d = hn::MulAdd(reward, u0, hn::NegMulAdd(all(2), finish_sums(), load(pulls)));
    const Vector curvature = hn::MulAdd(all(2), hn::Max(d, all(0)), load(curvatures_ + first));
    store(d, s_.diagonal + vertex);
    sums.objective = hn::MulAdd(weight, x, sums.objective);

    HWY_ALIGN Real lengths[kLanes];
    HWY_ALIGN Real inverse_scales[kLanes];
    store(all(-kStepLength) / hn::MulAdd(all(kCurvatureFloor), scale, curvature), lengths);
    store(all(1) / scale, inverse_scales);
    store(reward, pulls);
    for (int lane = 0; lane < kLanes; ++lane) {
      const Vector squares = push(first + lane, lane, pulls[lane], lengths[lane]);
      sums.gradient = hn::MulAdd(squares, hn::Set(kTag, inverse_scales[lane]), sums.gradient);
    }
    store(all(0.5) / hn::Sqrt(finish_sums()), lengths);
    for (int lane = 0; lane < kLanes; ++lane) return_to_sphere(first + lane, lengths[lane]);
  }

  // Replaces a gradient by the moved u, and starts the sum of ‖u‖². Returns the squares of the
  // tangent gradient.
  HWY_INLINE Vector push(int index, int lane, Real reward, Real length) {
    const std::int64_t vertex = first_vertex_ + index;
    const Vector d = hn::Set(kTag, s_.diagonal[vertex]);
    const Vector beta = hn::Set(kTag, s_.momentum);
    const Vector carried = all(2 * (1 - kNesterovShare + kNesterovShare * s_.momentum));
    Real* out = gradients(index);
    Real* velocity = s_.velocities + vertex * width();
    Vector axis = e0();
    Vector norm = all(0);
    Vector squares = all(0);
    for (int k = 0; k < width(); k += kLanes, axis = all(0)) {
      const Vector u = hn::MulSub(all(2), load(row(vertex) + k), axis);
      const Vector g = hn::MulAdd(d, u, hn::NegMulAdd(hn::Set(kTag, reward), axis, load(out + k)));
      const Vector step = hn::Set(kTag, length) * g;
      const Vector m = hn::MulAdd(beta, load(velocity + k), step);
      const Vector moved = hn::MulAdd(carried, m, hn::MulAdd(all(2 * kNesterovShare), step, u));
      store(m, velocity + k);
      store(moved, out + k);
      norm = hn::MulAdd(moved, moved, norm);
      squares = hn::MulAdd(g, g, squares);
    }
    store(norm, partial_sums_ + lane * kLanes);
    return squares;
  }

  HWY_INLINE void return_to_sphere(int index, Real half_inverse_norm) {
    Real* out = gradients(index);
    Vector centre = e0() * all(0.5);
    for (int k = 0; k < width(); k += kLanes, centre = all(0)) {
      store(hn::MulAdd(hn::Set(kTag, half_inverse_norm), load(out + k), centre), out + k);
    }
  }

  const Sweep<Real> s_;
  std::int64_t first_vertex_ = 0;
  HWY_ALIGN Real partial_sums_[kLanes * kLanes];
  HWY_ALIGN Real curvatures_[kBlockVertices];
};

template <typename Real, int kWidth>
void step_blocks(const Sweep<Real>& sweep, std::int64_t begin, std::int64_t end) {
  BlockStepper<Real, kWidth> stepper(sweep);
  for (std::int64_t block = begin; block < end; ++block) stepper.step(block);
}

void sweep_floats(const Sweep<float>& sweep, std::int64_t begin, std::int64_t end) {
#if HWY_TARGET <= HWY_AVX2  // Unrolling narrow vectors would only slow the build.
  if (sweep.width == 16) return step_blocks<float, 16>(sweep, begin, end);
  if (sweep.width == 32) return step_blocks<float, 32>(sweep, begin, end);
  if (sweep.width == 48) return step_blocks<float, 48>(sweep, begin, end);
  if (sweep.width == 64) return step_blocks<float, 64>(sweep, begin, end);
#endif
  step_blocks<float, 0>(sweep, begin, end);
}

void sweep_doubles(const Sweep<double>& sweep, std::int64_t begin, std::int64_t end) {
  step_blocks<double, 0>(sweep, begin, end);
}

}  // namespace thetaset::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thetaset {

HWY_EXPORT(sweep_floats);
HWY_EXPORT(sweep_doubles);

void sweep_blocks(const Sweep<float>& sweep, std::int64_t begin, std::int64_t end) {
  const FlushToZero flush;
  HWY_DYNAMIC_DISPATCH(sweep_floats)(sweep, begin, end);
}

void sweep_blocks(const Sweep<double>& sweep, std::int64_t begin, std::int64_t end) {
  const FlushToZero flush;
  HWY_DYNAMIC_DISPATCH(sweep_doubles)(sweep, begin, end);
}

}  // namespace thetaset
#endif
