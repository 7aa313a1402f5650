#include "support/threads.hpp"

#include <omp.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <exception>

namespace thetaset {
namespace {

std::exception_ptr run_with_default_team(int threads, const std::function<void()>& work) noexcept {
  const int previous = omp_get_max_threads();
  omp_set_num_threads(threads);
  std::exception_ptr failure;
  try {
    work();
  } catch (...) {
    failure = std::current_exception();
  }
  omp_set_num_threads(previous);
  return failure;
}

}  // namespace

void with_library_threads(int threads, const std::function<void()>& work) {
  // OpenBLAS follows the default team size. CHOLMOD asks for four threads whatever that is, and
  // only a thread limit holds it back.
  std::exception_ptr failure;
#pragma omp teams num_teams(1) thread_limit(threads)
  failure = run_with_default_team(threads, work);
  if (failure) std::rethrow_exception(failure);
}

void run_tasks(std::size_t count, int threads, const std::function<void(std::size_t)>& task) {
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
          for (std::size_t index = next++; index < count; index = next++) task(index);
        },
        tbb::simple_partitioner());
  });
}

}  // namespace thetaset
