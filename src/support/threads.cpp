#include "support/threads.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <future>

#include "support/float_mode.hpp"

namespace thetaset {
namespace {

// OpenMP threads spin while they wait, so a team that shares its cores with other programs can lose
// milliseconds at each barrier. This keeps the account of one calling thread's teams: each books
// the time of its parts less its own, and once the balance is negative the thread works alone for a
// while.
class TeamAccount {
 public:
  using Clock = std::chrono::steady_clock;

  bool is_resting(Clock::time_point now) const { return now < resting_until_; }

  void book(Clock::duration saved, Clock::time_point now) {
    balance_ = std::min<Clock::duration>(balance_ + saved, kMostCredit);
    if (balance_ >= Clock::duration::zero()) return;
    resting_until_ = now + kRestPerLoss * (kFirstCredit - balance_);
    balance_ = kFirstCredit;
  }

 private:
  // Enough to wake a team, and to ride out a hiccup.
  static constexpr std::chrono::milliseconds kFirstCredit{1};
  static constexpr std::chrono::milliseconds kMostCredit{50};
  // Trying a team again then costs at most 5% of the time.
  static constexpr int kRestPerLoss = 20;

  Clock::duration balance_ = kFirstCredit;
  Clock::time_point resting_until_;
};

}  // namespace

void run_in_team(int count, const std::function<void(int)>& part) {
  const DefaultFloatMode float_mode;
  using Clock = TeamAccount::Clock;
  thread_local TeamAccount account;
  if (count == 1) return part(0);
  const Clock::time_point start = Clock::now();
  if (account.is_resting(start)) {
    for (int index = 0; index < count; ++index) part(index);
    return;
  }
  Clock::rep serial_ticks = 0;
  std::exception_ptr failure;
#pragma omp parallel for num_threads(count) schedule(static) reduction(+ : serial_ticks)
  for (int index = 0; index < count; ++index) {
    const DefaultFloatMode workers_mode;
    const Clock::time_point part_start = Clock::now();
    try {
      part(index);
    } catch (...) {
#pragma omp critical(thetaset_team_failure)
      failure = std::current_exception();
    }
    serial_ticks += (Clock::now() - part_start).count();
  }
  const Clock::time_point end = Clock::now();
  account.book(Clock::duration(serial_ticks) - (end - start), end);
  if (failure) std::rethrow_exception(failure);
}

void run_beside(const std::function<void()>& aside, const std::function<void(const Budget&)>& work,
                const Budget& budget) {
  const DefaultFloatMode float_mode;
  if (budget.threads() == 1) {
    work(budget);
    return aside();
  }
  std::atomic<int> freed = 0;
  auto other = std::async(std::launch::async, [&] {
    const DefaultFloatMode workers_mode;
    aside();
    freed = 1;
  });
  work(budget.with_threads(budget.threads() - 1).with_lent_threads(freed));
  other.get();
}

void run_tasks(std::size_t count, int threads, const std::function<void(std::size_t)>& task) {
  const DefaultFloatMode float_mode;
  const int workers = static_cast<int>(
      std::min<std::size_t>(count, std::min(threads, tbb::this_task_arena::max_concurrency())));
  if (workers <= 1) {
    for (std::size_t index = 0; index < count; ++index) task(index);
    return;
  }
  std::atomic<std::size_t> next = 0;
  tbb::this_task_arena::isolate([&] {
    tbb::parallel_for(
        0, workers,
        [&](int) {
          const DefaultFloatMode workers_mode;
          for (std::size_t index = next++; index < count; index = next++) task(index);
        },
        tbb::simple_partitioner());
  });
}

}  // namespace thetaset
