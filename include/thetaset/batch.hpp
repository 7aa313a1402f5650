// Many graphs, side by side, into one results file; docs/batch.md describes it.

#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "thetaset/io.hpp"
#include "thetaset/options.hpp"
#include "thetaset/sets.hpp"

namespace thetaset {

enum class Task { solve, theta };
std::string_view to_string(Task task);

struct BatchProgress {
  std::int64_t done = 0;
  std::int64_t total = 0;
  std::optional<double> seconds_left;
  /// The graph that has just ended, if any, with its status, and its error or its warnings.
  std::string graph;
  std::string status;
  std::vector<std::string> messages;
};

struct BatchOptions {
  Task task = Task::solve;
  ReadOptions read;
  /// The time limit applies to each graph; the threads and the memory limit, to all together.
  /// `start`, `on_progress`, `certify`, `checkpoint` and `initial_set` are not used, and
  /// `restriction` must be empty: see `keep` and `exclude`.
  SolveOptions run;
  /// The most graphs at a time; 0 is one for each thread.
  int jobs = 0;
  /// One JSON line for each graph. What it already holds for these graphs and options is kept.
  std::filesystem::path results;
  /// Each is used if it is not empty: a table of the results, and two folders.
  std::filesystem::path csv;
  std::filesystem::path certificates;
  std::filesystem::path checkpoints;
  /// Called from any thread of the batch, but never from two at once.
  std::function<void(const BatchProgress&)> on_progress;
  /// If not empty, files for read_restriction(). Each graph must have the vertices that they name.
  std::filesystem::path keep = {};
  std::filesystem::path exclude = {};
  std::optional<SetFormat> set_format = {};
};

struct BatchSummary {
  /// The graphs that have a line in the results file, and how many of those had it before.
  std::int64_t graphs = 0;
  std::int64_t reused = 0;
  /// The number of graphs with each status, "error" included.
  std::map<std::string, std::int64_t> statuses;
  bool interrupted = false;
  double seconds = 0;
};

/// `paths` are graph files, folders, and lists of files: "@FILE", or one whose first line is a
/// path. A graph that fails gets an error line. Throws InputError for bad options or if another
/// batch holds the results file, and ResourceError if that file cannot be written.
BatchSummary run_batch(const std::vector<std::filesystem::path>& paths,
                       const BatchOptions& options);

std::string to_json(const BatchSummary& summary);

}  // namespace thetaset
