#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>

namespace thetaset::testing {

/// How many seeded graphs a property test takes: $THETASET_SEEDS, or else `quick`.
inline std::uint64_t seed_count(std::uint64_t quick) {
  const char* const wanted = std::getenv("THETASET_SEEDS");  // NOLINT(concurrency-mt-unsafe)
  return wanted != nullptr ? std::stoull(wanted) : quick;
}

}  // namespace thetaset::testing
