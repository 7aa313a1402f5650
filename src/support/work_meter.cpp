#include "support/work_meter.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace thetaset {
namespace {

// About what it takes to start a loop on waiting threads, and to meet at its end.
constexpr double kSecondsPerFork = 2e-6;

thread_local WorkMeter* active_meter = nullptr;

}  // namespace

WorkMeter::WorkMeter() : outer_(std::exchange(active_meter, this)) {}
WorkMeter::~WorkMeter() { active_meter = outer_; }
WorkMeter* WorkMeter::active() { return active_meter; }

double WorkMeter::work_seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

// A piece counts with its own chain, since it may hold parallel loops itself.
void WorkMeter::run_in_turn(std::size_t count, int workers,
                            const std::function<void(std::size_t, int)>& piece) {
  std::vector<double> loads(workers);
  const double start = chain_seconds();
  for (std::size_t index = 0; index < count; ++index) {
    const auto first_free = std::ranges::min_element(loads);
    const double before = chain_seconds();
    piece(index, static_cast<int>(first_free - loads.begin()));
    *first_free += chain_seconds() - before;
  }
  saved_seconds_ += chain_seconds() - start - std::ranges::max(loads) - kSecondsPerFork;
}

}  // namespace thetaset
