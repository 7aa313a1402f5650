// A floating-point mode such as a host program may leave on a thread that then calls the library.

#pragma once

#include <cfenv>
#include <cstdint>
#include <limits>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace thetaset::testing {

/// Makes this thread round in `direction`, and take subnormal numbers for zero.
inline void set_host_float_mode(int direction = FE_UPWARD) {
  std::fesetround(direction);
#if defined(__x86_64__)
  constexpr unsigned kFlushAndReadAsZero = 0x8040;
  _mm_setcsr(_mm_getcsr() | kFlushAndReadAsZero);
#elif defined(__aarch64__)
  constexpr std::uint64_t kFlushToZero = 1 << 24;
  std::uint64_t control = 0;
  asm volatile("mrs %0, fpcr" : "=r"(control));
  asm volatile("msr fpcr, %0" : : "r"(control | kFlushToZero));
#endif
}

/// Tells by arithmetic whether this thread rounds to nearest and keeps subnormal numbers.
inline bool computes_in_default_mode() {
  const volatile double least_normal = std::numeric_limits<double>::min();
  const volatile double subnormal = least_normal / 2;
  const volatile double tiny = 0x1p-80;
  return subnormal * 2 == least_normal && 1 + tiny == 1 && 1 - tiny == 1 &&
         std::fegetround() == FE_TONEAREST;
}

/// What `call` returns under set_host_float_mode(). The thread then gets its own mode back.
template <typename Call>
auto in_host_float_mode(Call call, int direction = FE_UPWARD) {
  struct Restorer {
    std::fenv_t own{};
    Restorer() { std::fegetenv(&own); }
    ~Restorer() { std::fesetenv(&own); }
  };
  const Restorer restorer;
  set_host_float_mode(direction);
  return call();
}

}  // namespace thetaset::testing
