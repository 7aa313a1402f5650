// What this process may really use of the machine. A container or a job scheduler often allows less
// than the hardware has. Budget takes its defaults from here.

#pragma once

#include <cstdint>

namespace thetaset {

/// The cores that CPU affinity and the container's quota allow.
int available_threads();

/// The bytes that can still be allocated: the least of what the machine has free, and of what the
/// container and the address-space limit leave.
std::uint64_t available_memory();

}  // namespace thetaset
