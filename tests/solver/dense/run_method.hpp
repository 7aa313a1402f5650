#pragma once

#include "solver/sdp_method.hpp"

namespace thetaset::testing {

/// Advances the method until the interval is narrow enough, or it gives up.
inline ThetaStatus run_method(SdpMethod& method, ProvedInterval& interval, double tolerance,
                              const Budget& budget = {}) {
  while (interval.width() > tolerance) {
    if (const auto status = method.advance(interval, tolerance, budget)) return *status;
  }
  return ThetaStatus::converged;
}

/// The primal x that goes with the interval's lower end.
inline std::vector<double> primal_x(const ProvedInterval& interval) {
  const Factor& factor = interval.primal();
  std::vector<double> x;
  for (std::size_t k = 0; k < factor.entries.size(); k += factor.rank) {
    x.push_back(factor.entries[k]);
  }
  return x;
}

}  // namespace thetaset::testing
