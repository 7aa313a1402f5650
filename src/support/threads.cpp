#include "support/threads.hpp"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <exception>
#include <future>
#include <mutex>
#include <numeric>

#include "support/float_mode.hpp"
#include "support/work_meter.hpp"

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

using Member = std::function<void(int)>;

#ifdef __SANITIZE_THREAD__
// ThreadSanitizer cannot see how OpenMP and TBB hand work over, so it gets plain threads.
void fork_team(int count, const Member& member) {
  std::vector<std::future<void>> others;
  for (int index = 1; index < count; ++index) {
    others.push_back(std::async(std::launch::async, member, index));
  }
  member(0);
}
void fork_tasks(int count, int /*threads*/, const Member& member) { fork_team(count, member); }
#else
void fork_team(int count, const Member& member) {
#pragma omp parallel for num_threads(count) schedule(static)
  for (int index = 0; index < count; ++index) member(index);
}

void fork_tasks(int count, int threads, const Member& member) {
  const auto fork = [&] {
    tbb::this_task_arena::isolate(
        [&] { tbb::parallel_for(0, count, member, tbb::simple_partitioner()); });
  };
  if (threads <= tbb::this_task_arena::max_concurrency()) return fork();
  const tbb::global_control more_than_cores(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena(threads).execute(fork);
}
#endif

// Carries a member's exception to the caller. One that passed through TBB would cancel the loops
// nested in the other members, which would go on as if those were done.
class Failure {
 public:
  template <typename Work>
  void guard(Work&& work) {
    const DefaultFloatMode workers_mode;
    try {
      work();
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      if (!first_) first_ = std::current_exception();
    }
  }
  void pass_on() const {
    if (first_) std::rethrow_exception(first_);
  }

 private:
  std::mutex mutex_;
  std::exception_ptr first_;
};

int workers_for(std::size_t count, int threads) {
  return static_cast<int>(std::min<std::size_t>(count, threads));
}

// Runs the pieces on this thread if one worker or a meter calls for that. Returns whether it did.
bool ran_alone(std::size_t count, int workers, const WorkerPiece& piece) {
  if (workers <= 1) {
    for (std::size_t index = 0; index < count; ++index) piece(index, 0);
    return true;
  }
  WorkMeter* const meter = WorkMeter::active();
  if (meter != nullptr) meter->run_in_turn(count, workers, piece);
  return meter != nullptr;
}

}  // namespace

void run_in_team(int count, const std::function<void(int)>& part) {
  const DefaultFloatMode float_mode;
  using Clock = TeamAccount::Clock;
  thread_local TeamAccount account;
  if (count == 1) return part(0);
  const Clock::time_point start = Clock::now();
  const int workers = account.is_resting(start) && WorkMeter::active() == nullptr ? 1 : count;
  if (ran_alone(count, workers, [&](std::size_t index, int) { part(static_cast<int>(index)); })) {
    return;
  }
  std::atomic<Clock::rep> serial_ticks = 0;
  Failure failure;
  fork_team(count, [&](int index) {
    const Clock::time_point part_start = Clock::now();
    failure.guard([&] { part(index); });
    serial_ticks += (Clock::now() - part_start).count();
  });
  const Clock::time_point end = Clock::now();
  account.book(Clock::duration(serial_ticks) - (end - start), end);
  failure.pass_on();
}

void share_in_team(int count, int threads, const std::function<void(int)>& piece) {
  const int workers = std::min(count, threads);
  if (ran_alone(count, workers, [&](std::size_t index, int) { piece(static_cast<int>(index)); })) {
    return;
  }
  std::atomic<int> next = 0;
  run_in_team(workers, [&](int) {
    for (int index = next++; index < count; index = next++) piece(index);
  });
}

void spread_in_team(std::size_t count, int threads, const WorkerPiece& piece) {
  const DefaultFloatMode float_mode;
  const int workers = workers_for(count, threads);
  if (ran_alone(count, workers, piece)) return;
  std::vector<std::atomic<bool>> is_taken(count);
  run_in_team(workers, [&](int member) {
    const std::size_t home = count * member / workers;
    const std::size_t own = count * (member + 1) / workers - home;
    for (std::size_t turn = 0; turn < count; ++turn) {
      const std::size_t index = (home + (turn < own ? turn : count + own - 1 - turn)) % count;
      if (is_taken[index].load(std::memory_order_relaxed)) continue;
      if (!is_taken[index].exchange(true, std::memory_order_relaxed)) piece(index, member);
    }
  });
}

void run_beside(const std::function<void()>& aside, const std::function<void(const Budget&)>& work,
                const Budget& budget) {
  const DefaultFloatMode float_mode;
  const Budget rest = budget.threads() == 1 ? budget : budget.with_threads(budget.threads() - 1);
  const auto either = [&](std::size_t index, int) { index == 0 ? work(rest) : aside(); };
  if (ran_alone(2, std::min(budget.threads(), 2), either)) return;
  std::atomic<int> freed = 0;
  auto other = std::async(std::launch::async, [&] {
    const DefaultFloatMode workers_mode;
    aside();
    freed = 1;
  });
  work(rest.with_lent_threads(freed));
  other.get();
}

void run_tasks(std::size_t count, int threads, const WorkerPiece& task) {
  const DefaultFloatMode float_mode;
  const int workers = workers_for(count, threads);
  if (ran_alone(count, workers, task)) return;
  std::atomic<std::size_t> next = 0;
  Failure failure;
  fork_tasks(workers, threads, [&](int worker) {
    failure.guard([&] {
      for (std::size_t index = next++; index < count; index = next++) task(index, worker);
    });
  });
  failure.pass_on();
}

void run_tasks(std::size_t count, int threads, const std::function<void(std::size_t)>& task) {
  run_tasks(count, threads, [&](std::size_t index, int) { task(index); });
}

void share_by_size(std::span<const double> sizes, int threads,
                   const std::function<void(std::size_t, int)>& task) {
  // A task is large if, on one thread, it would take this many times a fair share of the time.
  constexpr double kLargeShare = 1.5;
  std::vector<std::size_t> order(sizes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t k) { return sizes[k]; });
  std::span<const std::size_t> rest = order;
  for (double size_left = std::reduce(sizes.begin(), sizes.end());;) {
    // The large ones go in waves, each with threads in proportion to its size.
    const double size_per_thread = size_left / threads;
    std::vector<int> wave;
    int spare = threads;
    while (wave.size() < rest.size() && sizes[rest[wave.size()]] > kLargeShare * size_per_thread) {
      const double size = sizes[rest[wave.size()]];
      const auto wanted =
          static_cast<int>(std::min<double>(std::round(size / size_per_thread), threads));
      if (wanted > spare) break;
      wave.push_back(wanted);
      spare -= wanted;
      size_left -= size;
    }
    if (wave.empty()) break;
    for (int k = 0; k < spare; ++k) ++wave[k % wave.size()];
    run_tasks(wave.size(), threads, [&](std::size_t k) { task(rest[k], wave[k]); });
    rest = rest.subspan(wave.size());
  }
  run_tasks(rest.size(), threads, [&](std::size_t k) { task(rest[k], 1); });
}

}  // namespace thetaset
