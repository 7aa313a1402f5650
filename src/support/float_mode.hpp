// The floating-point mode that the proofs assume.
//
// A host program may have set flush-to-zero or another rounding direction, as some libraries do
// when they are loaded. Our error bounds and exact conversions hold only in the IEEE default mode,
// so each public entry point, and each thread that works for one, holds a DefaultFloatMode.

#pragma once

#include <cfenv>

namespace thetaset {

/// Sets the default mode on this thread, and restores the caller's when it goes.
class DefaultFloatMode {
 public:
  DefaultFloatMode() {
    std::fegetenv(&callers_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~DefaultFloatMode() { std::fesetenv(&callers_); }
  DefaultFloatMode(const DefaultFloatMode&) = delete;
  DefaultFloatMode& operator=(const DefaultFloatMode&) = delete;

 private:
  std::fenv_t callers_{};
};

}  // namespace thetaset
