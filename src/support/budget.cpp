#include "support/budget.hpp"

#include <algorithm>
#include <limits>

#include "support/machine.hpp"

namespace thetaset {
namespace {

Budget::Clock::duration clock_duration(double seconds) {
  constexpr double kForever = 1e9;  // Thirty years; more would overflow the clock's nanoseconds.
  return std::chrono::duration_cast<Budget::Clock::duration>(
      std::chrono::duration<double>(std::min(seconds, kForever)));
}

}  // namespace

Budget::Budget(const RunOptions& options)
    : start_(options.start.value_or(Clock::now())),
      stop_(options.stop),
      threads_(options.threads > 0 ? options.threads : available_threads()),
      memory_(std::min(options.memory_limit.value_or(UINT64_MAX), available_memory())) {
  if (options.time_limit) deadline_ = start_ + clock_duration(*options.time_limit);
}

double Budget::elapsed_seconds() const {
  return std::chrono::duration<double>(Clock::now() - start_).count();
}

double Budget::remaining_seconds() const {
  if (!deadline_) return std::numeric_limits<double>::infinity();
  return std::chrono::duration<double>(*deadline_ - Clock::now()).count();
}

Budget Budget::with_threads(int threads) const {
  Budget share = *this;
  share.threads_ = std::max(threads, 1);
  share.lent_threads_ = nullptr;
  return share;
}

Budget Budget::with_lent_threads(const std::atomic<int>& lent) const {
  Budget share = *this;
  share.lent_threads_ = &lent;
  return share;
}

Budget Budget::with_memory(std::uint64_t bytes) const {
  Budget share = *this;
  share.memory_ = bytes;
  return share;
}

Budget Budget::within(double seconds) const {
  Budget share = *this;
  if (seconds < remaining_seconds()) share.deadline_ = Clock::now() + clock_duration(seconds);
  return share;
}

}  // namespace thetaset
