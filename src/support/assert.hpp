// Invariants as assertions. They are on in the tests' builds (THETASET_ASSERTIONS) and cost nothing
// in a release. They never guard against bad input or a bad proof: those checks are always on.

#pragma once

#include <stdexcept>
#include <string>

namespace thetaset {

#ifdef THETASET_ASSERTIONS
inline constexpr bool kAssertionsAreOn = true;
#else
inline constexpr bool kAssertionsAreOn = false;
#endif

/// It throws, since the library never exits.
[[noreturn]] inline void fail_assertion(const char* condition, const char* function) {
  throw std::logic_error(std::string("thetaset has a fault: ") + condition + " fails in " +
                         function);
}

}  // namespace thetaset

/// The condition is always compiled, so it cannot go stale, but runs only with assertions on.
#define THETASET_ASSERT(...)                                       \
  (!::thetaset::kAssertionsAreOn || static_cast<bool>(__VA_ARGS__) \
       ? static_cast<void>(0)                                      \
       : ::thetaset::fail_assertion(#__VA_ARGS__, __func__))
