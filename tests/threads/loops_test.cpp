#include <atomic>
#include <catch2/catch.hpp>
#include <chrono>
#include <numeric>
#include <thread>

#include "support/threads.hpp"
#include "support/work_meter.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

TEST_CASE("tasks get all the workers that they ask for, whatever the machine has") {
  const int workers = GENERATE(8, 32);
  const Budget patience = Budget().within(120);
  std::atomic<int> arrived = 0;
  std::atomic<int> met_all = 0;
  run_tasks(workers, workers, [&](std::size_t) {
    ++arrived;
    while (arrived < workers && !patience.expired()) std::this_thread::yield();
    met_all += arrived == workers ? 1 : 0;
  });
  CHECK(met_all == workers);
}

TEST_CASE("ranges hold each item once, and no worker has two at a time") {
  const int threads = GENERATE(1, 8, 32);
  std::vector<int> visits(10'001);
  PerWorker<std::int64_t> sums(threads);
  for_each_range(std::ssize(visits), 7, threads, [&](ItemRange range) {
    for (auto i = range.begin; i < range.end; ++i) sums.of(range.worker) += i * ++visits[i];
  });
  std::int64_t total = 0;
  for (int worker = 0; worker < threads; ++worker) total += sums.of(worker);
  CHECK(visits == std::vector<int>(10'001, 1));
  CHECK(total == 10'000 * 10'001 / 2);
}

TEST_CASE("a task that fails cuts no other task's loop short") {
  std::atomic<int> inner = 0;
  const auto task = [&](std::size_t index) {
    if (index == 1) throw InputError("passed on");
    run_tasks(1000, 4, [&](std::size_t) { ++inner; });
  };
  CHECK_THROWS_AS(run_tasks(2, 8, task), InputError);
  CHECK(inner == 1000);
}

TEST_CASE("large tasks run side by side, with threads by their sizes") {
  const auto threads_of = [](const std::vector<double>& sizes, int all) {
    std::vector<int> given(sizes.size());
    share_by_size(sizes, all, [&](std::size_t k, int threads) { given[k] += threads; });
    return given;
  };
  CHECK(threads_of({1, 3}, 32) == std::vector{8, 24});
  CHECK(threads_of({8, 2}, 2) == std::vector{2, 2});
  CHECK(threads_of(std::vector<double>(16, 5), 32) == std::vector<int>(16, 2));
  CHECK(threads_of(std::vector<double>(40, 5), 8) == std::vector<int>(40, 1));
}

// A sleep lasts at least as long as it is asked to, so these hold however slow the machine is.
TEST_CASE("the longest chain holds the serial work and the longest piece of a loop") {
  const auto work_for = [](int ms) { std::this_thread::sleep_for(std::chrono::milliseconds(ms)); };
  const WorkMeter meter;
  work_for(10);
  run_tasks(8, 8, [&](std::size_t index) { work_for(index == 0 ? 20 : 5); });
  const double chain = meter.chain_seconds();
  CHECK(chain >= 0.030);
  CHECK(meter.work_seconds() - chain >= 0.034);
}

}  // namespace
}  // namespace thetaset
