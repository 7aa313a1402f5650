#include "patches/vector_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "patches/vector_kernels.cpp"
#include <hwy/foreach_target.h>  // Compiles this file once for each instruction set.
#include <hwy/highway.h>

#include <algorithm>

HWY_BEFORE_NAMESPACE();
namespace thetaset::HWY_NAMESPACE {
namespace patches {

namespace hn = hwy::HWY_NAMESPACE;
using In = PatchKernels::In;

// Σ term(tag, i), which gives the terms from i on for as many lanes as the tag has. A float sum of
// a whole tile would lose digits, so the sums of short blocks are added in double.
template <typename Term>
HWY_INLINE double sum_terms(std::size_t count, Term term) {
  constexpr std::size_t kBlock = 2048;
  const hn::ScalableTag<float> wide;
  const hn::CappedTag<float, 1> single;
  const std::size_t lanes = hn::Lanes(wide);
  double total = 0;
  std::size_t i = 0;
  while (i + 2 * lanes <= count) {
    auto even = hn::Zero(wide);
    auto odd = hn::Zero(wide);
    for (const std::size_t end = std::min(count, i + kBlock); i + 2 * lanes <= end;
         i += 2 * lanes) {
      even = hn::Add(even, term(wide, i));
      odd = hn::Add(odd, term(wide, i + lanes));
    }
    total += hn::GetLane(hn::SumOfLanes(wide, hn::Add(even, odd)));
  }
  for (; i < count; ++i) total += hn::GetLane(term(single, i));
  return total;
}

// exp(x) for |x| < 87 to about six digits: 2ⁿ times a polynomial in what is left.
template <typename Tag>
HWY_INLINE hn::Vec<Tag> rough_exponential(Tag tag, hn::Vec<Tag> x) {
  const hn::RebindToSigned<Tag> integers;
  const auto n = hn::NearestInt(hn::Mul(x, hn::Set(tag, 1.44269504F)));
  const auto r = hn::NegMulAdd(hn::ConvertTo(tag, n), hn::Set(tag, 0.693147181F), x);
  auto series = hn::Set(tag, 1.0F / 120);
  for (const float coefficient : {1.0F / 24, 1.0F / 6, 0.5F, 1.0F, 1.0F}) {
    series = hn::MulAdd(series, r, hn::Set(tag, coefficient));
  }
  return hn::BitCast(tag, hn::Add(hn::BitCast(integers, series), hn::ShiftLeft<23>(n)));
}

void exponential(In x, float* out) {
  sum_terms(x.size(), [&](auto tag, std::size_t i) HWY_ATTR {
    hn::StoreU(rough_exponential(tag, hn::LoadU(tag, &x[i])), tag, out + i);
    return hn::Zero(tag);
  });
}

void decay(In x, float* out) {
  sum_terms(x.size(), [&](auto tag, std::size_t i) HWY_ATTR {
    const auto size = hn::Min(hn::Abs(hn::LoadU(tag, &x[i])), hn::Set(tag, 80.0F));
    hn::StoreU(rough_exponential(tag, hn::Neg(size)), tag, out + i);
    return hn::Zero(tag);
  });
}

double dot(In a, const float* b) {
  return sum_terms(a.size(), [&](auto tag, std::size_t i) HWY_ATTR {
    return hn::Mul(hn::LoadU(tag, &a[i]), hn::LoadU(tag, b + i));
  });
}

double weighted_square(In a, const float* b) {
  return sum_terms(a.size(), [&](auto tag, std::size_t i) HWY_ATTR {
    const auto value = hn::LoadU(tag, &a[i]);
    return hn::Mul(hn::Mul(value, value), hn::LoadU(tag, b + i));
  });
}

double combine(In x, float b, const float* y, float c, const float* h, float* d, const float* z) {
  return sum_terms(x.size(), [=](auto tag, std::size_t i) HWY_ATTR {
    const auto sum = hn::MulAdd(hn::Set(tag, b), hn::LoadU(tag, y + i), hn::LoadU(tag, &x[i]));
    auto scaled = hn::Mul(sum, hn::Set(tag, c));
    if (h != nullptr) scaled = hn::Mul(scaled, hn::LoadU(tag, h + i));
    hn::StoreU(scaled, tag, d + i);
    return hn::Mul(scaled, hn::LoadU(tag, z + i));
  });
}

}  // namespace patches

const PatchKernels* patch_kernel_table() {
  using namespace patches;
  static constexpr PatchKernels kTable{exponential, decay, dot, weighted_square, combine};
  return &kTable;
}

}  // namespace thetaset::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thetaset {

HWY_EXPORT(patch_kernel_table);

const PatchKernels& patch_kernels() { return *HWY_DYNAMIC_DISPATCH(patch_kernel_table)(); }

}  // namespace thetaset
#endif
