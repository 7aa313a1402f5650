// Predicts what a run gains from more cores than the machine has.
//
// While a meter lives, its thread runs every parallel loop alone, piece by piece, as the loop was
// planned for its threads, and times the pieces. Their sum is the work. The longest chain is the
// time that the same pieces would take with a core for each thread: each piece goes to the thread
// that is free first, and a loop ends with its last piece. The ratio of the two is the speed-up,
// as far as the cores do not compete for memory.

#pragma once

#include <chrono>
#include <cstddef>
#include <functional>

namespace thetaset {

class WorkMeter {
 public:
  WorkMeter();
  WorkMeter(const WorkMeter&) = delete;
  WorkMeter& operator=(const WorkMeter&) = delete;
  ~WorkMeter();

  /// The meter of this thread, or null.
  static WorkMeter* active();

  double work_seconds() const;
  double chain_seconds() const { return work_seconds() - saved_seconds_; }

  /// Calls piece(index, worker) for each index in turn, and books them as shared by `workers`.
  void run_in_turn(std::size_t count, int workers,
                   const std::function<void(std::size_t, int)>& piece);

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double saved_seconds_ = 0;
  WorkMeter* outer_;
};

}  // namespace thetaset
