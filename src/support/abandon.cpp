#include "support/abandon.hpp"

#include <future>
#include <mutex>
#include <utility>
#include <vector>

#include "support/float_mode.hpp"

namespace thetaset {
namespace {

// A call this short ends well within the slack of a time limit.
constexpr double kShortCallSeconds = 0.05;
// Short beside that slack, and long enough for the waiting thread to leave its core idle.
constexpr std::chrono::milliseconds kPollInterval{5};

// The futures' destructors wait, so no call is still running when its library unloads.
void keep_until_done(std::future<void> call) {
  static std::mutex mutex;
  static std::vector<std::future<void>> calls;
  const std::scoped_lock lock(mutex);
  std::erase_if(calls, [](const std::future<void>& other) {
    return other.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
  });
  calls.push_back(std::move(call));
}

}  // namespace

bool run_or_abandon(double predicted_seconds, const Budget& budget, std::function<void()> work) {
  const DefaultFloatMode float_mode;
  if (budget.expired()) return false;
  if (predicted_seconds < kShortCallSeconds) {
    work();
    return true;
  }
  auto call = std::async(std::launch::async, [owned = std::move(work)]() mutable {
    const DefaultFloatMode workers_mode;
    std::exchange(owned, nullptr)();  // Frees what it owns as soon as it ends.
  });
  while (call.wait_for(kPollInterval) != std::future_status::ready) {
    if (budget.expired()) {
      keep_until_done(std::move(call));
      return false;
    }
  }
  call.get();
  return true;
}

}  // namespace thetaset
