#include "thetaset/batch.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <cmath>

#include "batch/ledger.hpp"
#include "batch/shares.hpp"
#include "io/results/json_object.hpp"
#include "support/float_mode.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace batch {
namespace {

// Runs the jobs of a ledger on the cores of this machine.
class LocalScheduler {
 public:
  LocalScheduler(Ledger& ledger, const BatchOptions& options, const Budget& machine)
      : ledger_(ledger),
        options_(options),
        threads_(machine.threads()),
        jobs_(options.jobs > 0 ? std::min(options.jobs, threads_) : threads_),
        workers_(static_cast<int>(std::clamp<std::int64_t>(ledger.jobs_at_start(), 1, jobs_))),
        // A run with a fixed number of jobs and no limit is meant to be repeatable.
        lends_cores_(options.jobs == 0 || options.run.time_limit || options.run.memory_limit),
        threads_each_(threads_ / (lends_cores_ ? workers_ : jobs_)),
        memory_(machine.memory()),
        lender_(workers_, threads_each_) {}

  void run() {
    const int arena_size = std::min(threads_, tbb::this_task_arena::max_concurrency());
    tbb::task_arena(arena_size).execute([&] {
      // Isolated, so that a job which waits for its own tasks does not start another worker.
      const auto isolated_work = [&](int worker) {
        tbb::this_task_arena::isolate([&] { work(worker); });
      };
      tbb::parallel_for(0, workers_, isolated_work, tbb::simple_partitioner());
    });
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  // An exception must not pass through TBB, which would cancel the tasks of the other jobs.
  void work(int worker) {
    const DefaultFloatMode float_mode;
    try {
      while (const std::optional<Job> job = ledger_.next_job()) {
        lender_.start_job(worker, job->bytes);
        ledger_.record(*job, outcome_of(*job, worker));
      }
    } catch (...) {
      ledger_.stop();
      std::call_once(first_failure_, [&] { failure_ = std::current_exception(); });
    }
    if (lends_cores_) lender_.retire(worker);
  }

  // A job starts with an equal share of the memory. One that needs more lets go of its graph,
  // waits for a larger share, and starts again.
  Outcome outcome_of(const Job& job, int worker) {
    for (std::uint64_t wanted = memory_.total() / workers_;;) {
      MemoryPool::Lease lease(memory_, wanted);
      try {
        const Budget budget = job_budget(options_, threads_each_, lease.bytes());
        const GraphFile file = read_job(job, options_, lease.bytes(), threads_each_);
        wanted = wanted_memory(file);
        if (!lease.try_grow_to(wanted)) continue;
        return run_job(
            job, file, options_,
            budget.with_memory(lease.bytes()).with_lent_threads(lender_.lent_to(worker)));
      } catch (const ReadingStopped&) {
        return failed_job(job);
      } catch (const ResourceError&) {
        if (lease.bytes() == memory_.total()) return failed_job(job);
        wanted = memory_.total();
      } catch (const std::exception&) {
        return failed_job(job);
      }
    }
  }

  Ledger& ledger_;
  const BatchOptions& options_;
  const int threads_;
  const int jobs_;
  const int workers_;
  const bool lends_cores_;
  const int threads_each_;
  MemoryPool memory_;
  CoreLender lender_;
  std::once_flag first_failure_;
  std::exception_ptr failure_;
};

}  // namespace
}  // namespace batch

BatchSummary run_batch(const std::vector<std::filesystem::path>& paths,
                       const BatchOptions& options) {
  const DefaultFloatMode float_mode;
  batch::Ledger ledger(paths, options);
  batch::LocalScheduler(ledger, options, Budget(options.run)).run();
  return ledger.finish();
}

std::string_view to_string(Task task) { return task == Task::solve ? "solve" : "theta"; }

std::string to_json(const BatchSummary& summary) {
  const DefaultFloatMode float_mode;
  io::JsonObject statuses;
  for (const auto& [status, count] : summary.statuses) statuses.number(status, count);
  return io::JsonObject()
      .number("graphs", summary.graphs)
      .number("reused", summary.reused)
      .json("statuses", statuses.str())
      .flag("interrupted", summary.interrupted)
      .number("seconds", std::round(summary.seconds * 1e3) / 1e3)
      .str();
}

}  // namespace thetaset
