#include "support/float_mode.hpp"

#include <cstdint>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

// Flush-to-zero is no part of standard C, so FE_DFL_ENV need not clear it. Where we know the
// control register, we write it ourselves.

namespace thetaset {
namespace {

#if defined(__x86_64__)

// All traps masked, rounding to nearest, and neither flush-to-zero nor denormals-are-zero.
constexpr unsigned kDefaultSseControl = 0x1f80;
// These record past exceptions, and are no part of the mode.
constexpr unsigned kSseStatusFlags = 0x3f;
// The x87 unit has a mode of its own, which long double and the C library's conversions follow.
constexpr std::uint16_t kDefaultX87Control = 0x037f;

bool is_default_mode() {
  std::uint16_t x87_control = 0;
  asm volatile("fnstcw %0" : "=m"(x87_control));
  return x87_control == kDefaultX87Control &&
         (_mm_getcsr() & ~kSseStatusFlags) == kDefaultSseControl;
}

void keep_subnormals() { _mm_setcsr(kDefaultSseControl); }

#elif defined(__aarch64__)

// FPCR holds the rounding direction, the traps and flush-to-zero. Its default is all zeros.
bool is_default_mode() {
  std::uint64_t control = 0;
  asm volatile("mrs %0, fpcr" : "=r"(control));
  return control == 0;
}

void keep_subnormals() { asm volatile("msr fpcr, xzr" ::: "memory"); }

#else

bool is_default_mode() { return false; }
void keep_subnormals() {}

#endif

void set_default_mode() {
  std::fesetenv(FE_DFL_ENV);
  keep_subnormals();
}

}  // namespace

DefaultFloatMode::DefaultFloatMode() {
  if (is_default_mode()) return;
  std::fegetenv(&callers_.emplace());
  set_default_mode();
}

DefaultFloatMode::~DefaultFloatMode() {
  if (callers_) {
    std::fesetenv(&*callers_);
  } else if (!is_default_mode()) {
    set_default_mode();  // A callback of the host has changed it.
  }
}

}  // namespace thetaset
