// The floating-point mode that the proofs assume.
//
// A host program may have set flush-to-zero or another rounding direction, as some libraries do
// when they are loaded. Our error bounds and exact conversions hold only in the IEEE default mode,
// so each public entry point, and each thread that works for one, holds a DefaultFloatMode. The
// mode belongs to a thread, and the pools of OpenMP and TBB are shared with the host.

#pragma once

#include <cfenv>
#include <optional>

namespace thetaset {

/// Sets the default mode on this thread, and restores the caller's when it goes: rounding to
/// nearest, subnormal numbers kept, and no traps. Where that is the mode already, it only reads the
/// control registers, so every parallel loop can afford one.
class DefaultFloatMode {
 public:
  DefaultFloatMode();
  ~DefaultFloatMode();
  DefaultFloatMode(const DefaultFloatMode&) = delete;
  DefaultFloatMode& operator=(const DefaultFloatMode&) = delete;

 private:
  std::optional<std::fenv_t> callers_;  // Empty if the caller's mode is the default.
};

}  // namespace thetaset
