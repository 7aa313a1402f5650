// Threads that share memory and cores as the jobs of a batch do. It has no test framework and no
// TBB or OpenMP, so that ThreadSanitizer sees every lock.

#include <atomic>
#include <cstdio>
#include <thread>
#include <vector>

#include "arithmetic/random.hpp"
#include "batch/shares.hpp"

namespace {

using thetaset::batch::CoreLender;
using thetaset::batch::MemoryPool;

constexpr int kWorkers = 6;
constexpr int kThreadsEach = 2;
constexpr int kBytes = 1000;

bool leases_stay_within_the_pool() {
  MemoryPool pool(kBytes);
  std::atomic<std::uint64_t> in_use = 0;
  std::atomic<bool> overdrawn = false;
  const auto work = [&](int worker) {
    thetaset::Random random(worker);
    for (int job = 0; job < 300; ++job) {
      MemoryPool::Lease lease(pool, random.below(kBytes / 2));
      lease.try_grow_to(random.below(2 * kBytes));
      // Relaxed, or the counter itself would order the threads and hide a race.
      if (in_use.fetch_add(lease.bytes(), std::memory_order_relaxed) + lease.bytes() > kBytes) {
        overdrawn = true;
      }
      std::this_thread::yield();
      in_use.fetch_sub(lease.bytes(), std::memory_order_relaxed);
    }
  };
  std::vector<std::jthread> workers(kWorkers);
  for (int worker = 0; worker < kWorkers; ++worker) workers[worker] = std::jthread(work, worker);
  workers.clear();
  return !overdrawn && MemoryPool::Lease(pool, 0).try_grow_to(kBytes);
}

bool the_last_job_gets_all_idle_cores() {
  CoreLender lender(kWorkers, kThreadsEach);
  lender.start_job(0, 1);
  const auto work = [&](int worker) {
    for (int job = 0; job < 100; ++job) lender.start_job(worker, job);
    lender.retire(worker);
  };
  std::vector<std::jthread> workers(kWorkers);
  for (int worker = 1; worker < kWorkers; ++worker) workers[worker] = std::jthread(work, worker);
  workers.clear();
  return lender.lent_to(0) == (kWorkers - 1) * kThreadsEach;
}

}  // namespace

int main() try {
  const char* fault = !leases_stay_within_the_pool()        ? "memory was overdrawn or lost"
                      : !the_last_job_gets_all_idle_cores() ? "cores were lost or made up"
                                                            : nullptr;
  if (fault != nullptr) std::puts(fault);
  return fault != nullptr ? 1 : 0;
} catch (const std::exception& broken_invariant) {
  std::puts(broken_invariant.what());
  return 1;
}
