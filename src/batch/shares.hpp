// How the jobs on one machine share its memory and its cores. A job leases memory before it uses
// it, so that all together keep the limit. Cores that fall idle towards the end are lent to a job
// that still runs, whose Budget then grows.

#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <vector>

namespace thetaset::batch {

/// The batch's memory limit, as bytes that are leased and given back.
class MemoryPool {
 public:
  explicit MemoryPool(std::uint64_t bytes) : total_(bytes), free_(bytes) {}
  std::uint64_t total() const { return total_; }

  /// A part of the pool, given back at the end of its life.
  class Lease {
   public:
    /// Waits until that much is free. Leases are granted in turn, so a large one cannot starve.
    Lease(MemoryPool& pool, std::uint64_t bytes);
    Lease(const Lease&) = delete;
    Lease& operator=(const Lease&) = delete;
    ~Lease();

    std::uint64_t bytes() const { return bytes_; }
    /// Does not wait, since two jobs that did could wait for each other.
    bool try_grow_to(std::uint64_t bytes);

   private:
    MemoryPool& pool_;
    std::uint64_t bytes_;
  };

 private:
  const std::uint64_t total_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::uint64_t free_;
  std::uint64_t next_ticket_ = 0;
  std::uint64_t served_ticket_ = 0;
};

/// A worker that finds no further job passes its threads to the one with the largest graph.
class CoreLender {
 public:
  CoreLender(int workers, int threads_each) : workers_(workers), threads_each_(threads_each) {}

  const std::atomic<int>& lent_to(int worker) const { return workers_[worker].lent; }
  void start_job(int worker, std::uint64_t size);
  void retire(int worker);

 private:
  struct Worker {
    std::atomic<int> lent = 0;
    /// 0 unless it is at work.
    std::uint64_t job_size = 0;
  };

  std::mutex mutex_;
  std::vector<Worker> workers_;
  int threads_each_;
};

}  // namespace thetaset::batch
