#include "batch/ledger.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "batch/csv.hpp"
#include "io/formats/readers.hpp"
#include "io/text/unicode.hpp"
#include "support/assert.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::batch {
namespace {

void prepare_folder(const std::filesystem::path& folder) {
  if (folder.empty()) return;
  std::error_code ignored;  // The check below names the fault.
  std::filesystem::create_directories(folder, ignored);
  check_writable(folder / "trial");
}

void check_restriction_files(const BatchOptions& options) {
  if (!options.run.restriction.empty()) {
    throw InputError("a batch takes kept and excluded vertices by label; name their files instead");
  }
  for (const std::filesystem::path& list : {options.keep, options.exclude}) {
    if (!list.empty() && options.task == Task::theta) {
      throw InputError("theta cannot keep or exclude vertices; drop the list, or use solve");
    }
    if (list == "-" || std::filesystem::is_other(list)) {
      throw InputError(
          "a batch reads the kept and excluded vertices for each graph; put them in a plain file");
    }
  }
}

const BatchOptions& checked(const BatchOptions& options) {
  validate(options.run);
  if (options.jobs < 0)
    throw InputError(fmt::format("jobs is {}, but must be 0 or more", options.jobs));
  if (options.results.empty()) throw InputError("a batch needs a results file; name one");
  if (const auto& weights = options.read.weights;
      weights == "-" || std::filesystem::is_other(weights)) {
    throw InputError("a batch reads the weights for each graph; put them in a plain file");
  }
  check_restriction_files(options);
  if (!options.csv.empty()) {
    if (resolved_path(options.csv) == resolved_path(options.results)) {
      throw InputError("the results and the table are the same file; give each its own name");
    }
    check_writable(options.csv);
  }
  prepare_folder(options.certificates);
  prepare_folder(options.checkpoints);
  return options;  // NOLINT(bugprone-return-const-ref-from-parameter): never a temporary
}

// For the estimate of the time left, a graph costs its size and a fixed amount.
double estimated_work(const Job& job) { return 1000 + static_cast<double>(job.bytes); }

}  // namespace

Ledger::Ledger(const std::vector<std::filesystem::path>& paths, const BatchOptions& options)
    : options_(checked(options)),
      options_text_(options_text(options)),
      results_(options.results),
      results_folder_(std::filesystem::path(resolved_path(options.results)).parent_path()),
      inputs_(paths, options) {
  // A survey that was cut short would make good results look stale.
  if (options.run.stop.stop_requested()) return;
  resume();
  for (const Input& file : inputs_.files()) {
    const auto open = std::count(file.done.begin(), file.done.end(), false);
    total_ += std::ssize(file.done);
    jobs_at_start_ += open;
    work_left_ += static_cast<double>(open) * estimated_work(job_of(file, 0));
  }
  first_job_seconds_ = clock_.elapsed_seconds();
  report({});
}

std::string Ledger::relative_path(const std::string& resolved) const {
  return std::filesystem::path(resolved).lexically_relative(results_folder_);
}

// A line is found by its graph's full path. If the folder has moved, it is found by the path as it
// was given, or else by the path from the results file.
void Ledger::resume() {
  using Index = std::unordered_map<std::string, Input*>;
  Index by_name;
  Index by_relative_path;
  if (std::filesystem::file_size(options_.results) > 0) {
    for (Input& file : inputs_.files()) by_name[io::as_utf8(file.path)] = &file;
    for (Input& file : inputs_.files()) {
      by_name[io::as_utf8(file.resolved)] = &file;
      by_relative_path[io::as_utf8(relative_path(file.resolved))] = &file;
    }
  }
  results_.sift([&](const ResultFields& line) {
    for (const auto& [index, field] :
         {std::pair{&by_name, "file"}, {&by_name, "path"}, {&by_relative_path, "relative"}}) {
      const std::string name(line.text(field));
      if (!name.empty() && index->contains(name)) return judge(line, *index->at(name));
    }
    return ResultsFile::Verdict::keep;
  });
  summary_.reused = summary_.graphs;
}

ResultsFile::Verdict Ledger::judge(const ResultFields& line, Input& file) {
  using Verdict = ResultsFile::Verdict;
  const std::string status(line.text("status"));
  if (status == "error" || status == "interrupted") return Verdict::drop;
  const double position = line.number("index").value_or(0);
  if (line.text("digest") != digest_text(file.digest) || line.text("options") != options_text_ ||
      position < 0 || position >= static_cast<double>(file.done.size())) {
    return Verdict::set_aside;
  }
  const auto index = static_cast<std::int64_t>(position);
  const bool lacks_certificate =
      !options_.certificates.empty() &&
      !has_certificate(job_of(file, index), line.text("certificate"), options_);
  if (file.done[index] || lacks_certificate) return Verdict::set_aside;
  file.done[index] = true;
  ++summary_.graphs;
  ++summary_.statuses[status];
  return Verdict::keep;
}

std::optional<Job> Ledger::next_job() {
  const std::lock_guard lock(mutex_);
  while (next_file_ < inputs_.files().size() && !summary_.interrupted &&
         !options_.run.stop.stop_requested()) {
    const Input& file = inputs_.files()[next_file_];
    if (next_index_ == file.done.size()) {
      ++next_file_;
      next_index_ = 0;
      lines_.reset();
      continue;
    }
    Job job = job_of(file, static_cast<std::int64_t>(next_index_));
    if (file.has_many) fetch_line(job);
    if (!file.done[next_index_++]) return job;
  }
  return std::nullopt;
}

// If the file has changed since the survey, the line stays empty, and the job fails on that.
void Ledger::fetch_line(Job& job) {
  try {
    if (job.index == 0) lines_.emplace(job.resolved, options_.read);
    if (std::string_view line; lines_ && io::next_graph6_line(*lines_, line)) {
      job.line = line;
      job.line_number = lines_->line_number();
    }
  } catch (const InputError&) {
    lines_.reset();
  }
}

void Ledger::record(const Job& job, const Outcome& outcome) {
  const bool is_certified = !options_.certificates.empty() && outcome.status != "error";
  const std::string line = result_line(job, outcome, options_text_, relative_path(job.resolved),
                                       is_certified ? certificate_path(job, options_) : "");
  const std::lock_guard lock(mutex_);
  results_.append(line);
  THETASET_ASSERT(summary_.graphs < total_);
  ++summary_.graphs;
  ++summary_.statuses[outcome.status];
  summary_.interrupted |= outcome.status == "interrupted";
  work_done_ += estimated_work(job);
  work_left_ -= estimated_work(job);
  report({.graph = job.index < 0 ? job.path : fmt::format("{} #{}", job.path, job.index),
          .status = outcome.status,
          .messages = outcome.messages});
}

void Ledger::report(BatchProgress progress) const {
  if (!options_.on_progress) return;
  progress.done = summary_.graphs;
  progress.total = total_;
  if (work_done_ > 0) {
    progress.seconds_left =
        (clock_.elapsed_seconds() - first_job_seconds_) * std::max(work_left_, 0.0) / work_done_;
  }
  options_.on_progress(progress);
}

void Ledger::stop() {
  const std::lock_guard lock(mutex_);
  summary_.interrupted = true;
}

BatchSummary Ledger::finish() {
  results_.sync();
  if (!options_.csv.empty()) write_csv(options_.csv, results_, options_.task);
  summary_.interrupted |= options_.run.stop.stop_requested();
  summary_.seconds = clock_.elapsed_seconds();
  return summary_;
}

}  // namespace thetaset::batch
