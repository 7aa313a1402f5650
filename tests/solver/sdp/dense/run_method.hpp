#pragma once

#include "solver/sdp/sdp_method.hpp"

namespace thetaset::testing {

/// Advances the method until the interval is narrow enough, or it gives up.
inline ThetaStatus run_method(SdpMethod& method, ProvedInterval& interval, double tolerance,
                              const Budget& budget = {}) {
  while (interval.width() > tolerance) {
    if (const auto status = method.advance(interval, tolerance, budget)) return *status;
  }
  return ThetaStatus::converged;
}

}  // namespace thetaset::testing
