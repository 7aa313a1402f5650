// The bookkeeping of a batch, which the schedulers for threads and for MPI share.
//
// The results file is the only state. A graph is done exactly if the file has a finished line with
// its content's digest and the present options, and its certificate exists where one is wanted. The
// certificate is saved before the line is appended. So after a stop at any moment, comparing the
// inputs with the file tells what is left: no result is lost, and none comes twice.

#pragma once

#include <mutex>
#include <optional>

#include "batch/inputs.hpp"
#include "batch/job.hpp"
#include "batch/results_file.hpp"
#include "io/text/text_input.hpp"

namespace thetaset::batch {

/// All of a batch but its scheduler: what is left to do, and the record of what is done. Any thread
/// may call it.
class Ledger {
 public:
  /// Locks the results file, and keeps of it what still holds.
  Ledger(const std::vector<std::filesystem::path>& paths, const BatchOptions& options);

  std::int64_t jobs_at_start() const { return jobs_at_start_; }
  /// Nothing when all have been given out, or the batch is stopping.
  std::optional<Job> next_job();
  void record(const Job& job, const Outcome& outcome);
  /// Gives out no further job.
  void stop();
  BatchSummary finish();

 private:
  std::string relative_path(const std::string& resolved) const;
  void resume();
  ResultsFile::Verdict judge(const ResultFields& line, Input& file);
  void fetch_line(Job& job);
  void report(BatchProgress progress) const;

  const BatchOptions& options_;
  Budget clock_;
  std::string options_text_;
  ResultsFile results_;
  std::filesystem::path results_folder_;
  Inputs inputs_;

  std::mutex mutex_;
  std::size_t next_file_ = 0;
  std::size_t next_index_ = 0;
  std::optional<io::TextInput> lines_;  // Of the file `next_file_`, if it holds many graphs.
  BatchSummary summary_;
  std::int64_t total_ = 0;
  std::int64_t jobs_at_start_ = 0;
  double work_left_ = 0;
  double work_done_ = 0;
  double first_job_seconds_ = 0;
};

}  // namespace thetaset::batch
