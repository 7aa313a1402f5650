// The work on one graph of a batch: reading it, solving it and saving its certificate. The local
// scheduler and the ranks of MPI run the same functions, so they give the same results.

#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "batch/inputs.hpp"
#include "support/budget.hpp"
#include "thetaset/batch.hpp"

namespace thetaset::batch {

/// One graph of a batch, with all that another machine needs to run it.
struct Job {
  /// As Input has them.
  std::string path;
  std::string resolved;
  std::uint64_t digest = 0;
  /// Its share of its file, as a measure of its work.
  std::uint64_t bytes = 0;
  /// For a file of one graph a line: the position from 0, or else -1; and that line.
  std::int64_t index = -1;
  std::int64_t line_number = 0;
  std::string line;
};

/// What a job hands back to the ledger.
struct Outcome {
  /// As `solve` or `theta` prints it, or an error object.
  std::string json;
  std::string status;
  /// The error, or the warnings. Each names the graph.
  std::vector<std::string> messages;
};

/// The job for graph `index` of a file, less its line.
Job job_of(const Input& file, std::int64_t index);

/// Where the job's certificate goes. Files of the same name in different folders stay apart.
std::filesystem::path certificate_path(const Job& job, const BatchOptions& options);

/// Whether the folder of certificates holds the one that a line of results names as `recorded`. The
/// batch may have moved since, so that certificate_path() would now choose another name.
bool has_certificate(const Job& job, std::string_view recorded, const BatchOptions& options);

/// The options that decide the results, as results files record them. Defaults are left out.
std::string options_text(const BatchOptions& options);

GraphFile read_job(const Job& job, const BatchOptions& options, std::uint64_t memory, int threads);

/// The bytes with which its run is unlikely to be held back by memory.
std::uint64_t wanted_memory(const GraphFile& file);

/// The budget of one graph, whose clock starts now.
Budget job_budget(const BatchOptions& options, int threads, std::uint64_t memory);

/// Solves the graph, and writes its certificate.
Outcome run_job(const Job& job, const GraphFile& file, const BatchOptions& options,
                const Budget& budget);

/// The error line for the exception that is being handled.
Outcome failed_job(const Job& job);

}  // namespace thetaset::batch
