// The floating-point mode of the solvers' steps. They only estimate, so they may trade the tiniest
// numbers for speed; the proofs run outside it, in the default mode.

#pragma once

#if defined(__SSE__)
#include <xmmintrin.h>
#endif

namespace thetaset {

/// Values that die out decay into subnormal numbers, which x86 handles a hundred times slower.
/// While this lives, the thread rounds them to zero. No proof may run under it.
class FlushToZero {
#if defined(__SSE__)
 public:
  FlushToZero() { _mm_setcsr(previous_ | kFlushAndReadAsZero); }
  ~FlushToZero() { _mm_setcsr(previous_); }
  FlushToZero(const FlushToZero&) = delete;
  FlushToZero& operator=(const FlushToZero&) = delete;

 private:
  static constexpr unsigned kFlushAndReadAsZero = 0x8040;
  unsigned previous_ = _mm_getcsr();
#else
 public:
  ~FlushToZero() {}  // Keeps the compiler from calling the guard unused.
#endif
};

}  // namespace thetaset
