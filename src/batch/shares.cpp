#include "batch/shares.hpp"

#include <algorithm>

#include "support/assert.hpp"

namespace thetaset::batch {

MemoryPool::Lease::Lease(MemoryPool& pool, std::uint64_t bytes)
    : pool_(pool), bytes_(std::min(bytes, pool.total_)) {
  std::unique_lock lock(pool_.mutex_);
  const std::uint64_t ticket = pool_.next_ticket_++;
  pool_.changed_.wait(lock,
                      [&] { return pool_.served_ticket_ == ticket && pool_.free_ >= bytes_; });
  ++pool_.served_ticket_;
  pool_.free_ -= bytes_;
  pool_.changed_.notify_all();
}

MemoryPool::Lease::~Lease() {
  const std::lock_guard lock(pool_.mutex_);
  pool_.free_ += bytes_;
  pool_.changed_.notify_all();
}

bool MemoryPool::Lease::try_grow_to(std::uint64_t bytes) {
  const std::uint64_t more = std::clamp(bytes, bytes_, pool_.total_) - bytes_;
  const std::lock_guard lock(pool_.mutex_);
  if (more > pool_.free_) return false;
  pool_.free_ -= more;
  THETASET_ASSERT(pool_.free_ + bytes_ + more <= pool_.total_);
  bytes_ += more;
  return true;
}

void CoreLender::start_job(int worker, std::uint64_t size) {
  const std::lock_guard lock(mutex_);
  workers_[worker].job_size = size + 1;
}

void CoreLender::retire(int worker) {
  const std::lock_guard lock(mutex_);
  workers_[worker].job_size = 0;
  const int idle = threads_each_ + workers_[worker].lent.exchange(0);
  const auto busiest =
      std::max_element(workers_.begin(), workers_.end(),
                       [](const Worker& a, const Worker& b) { return a.job_size < b.job_size; });
  if (busiest->job_size > 0) busiest->lent += idle;
}

}  // namespace thetaset::batch
