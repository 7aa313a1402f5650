// The limits of a run, as one value. An entry point makes a Budget from the user's options and
// passes it down. Every long loop polls it, and every large allocation is compared with it first.

#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>
#include <stop_token>

#include "thetaset/options.hpp"

namespace thetaset {

/// What a piece of work may use: time, threads and memory. Cheap to copy; each stage passes a
/// share of its own budget down.
class Budget {
 public:
  using Clock = std::chrono::steady_clock;

  /// One thread, no deadline, no memory limit.
  Budget() = default;
  explicit Budget(const RunOptions& options);

  /// Whether work must end now. It reads the clock (some 30 ns): poll it every few milliseconds.
  bool expired() const { return interrupted() || (deadline_ && Clock::now() >= *deadline_); }
  bool interrupted() const { return stop_.stop_requested(); }
  bool has_deadline() const { return deadline_.has_value(); }
  double elapsed_seconds() const;
  /// Infinite without a deadline.
  double remaining_seconds() const;

  /// May grow during a run, when a batch lends idle cores.
  int threads() const { return threads_ + (lent_threads_ != nullptr ? lent_threads_->load() : 0); }
  /// The bytes that this work may allocate.
  std::uint64_t memory() const { return memory_; }

  Budget with_threads(int threads) const;
  /// `lent` counts further threads, and must outlive the budget.
  Budget with_lent_threads(const std::atomic<int>& lent) const;
  Budget with_memory(std::uint64_t bytes) const;
  /// Ends in `seconds`, or at the present deadline if that comes first.
  Budget within(double seconds) const;

 private:
  Clock::time_point start_ = Clock::now();
  std::optional<Clock::time_point> deadline_;
  std::stop_token stop_;
  int threads_ = 1;
  const std::atomic<int>* lent_threads_ = nullptr;
  std::uint64_t memory_ = UINT64_MAX;
};

}  // namespace thetaset
