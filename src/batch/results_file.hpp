// The results file on the disk, beneath the Ledger. During a run it only grows, by whole lines.
// Lines are taken out only at the start, by writing a new file and renaming it over the old one.

#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string_view>

#include "batch/result_line.hpp"
#include "io/text/descriptor.hpp"

namespace thetaset::batch {

/// The results of a batch, locked against other runs. Whenever the process dies, the file holds
/// whole lines and at most one torn one at its end.
class ResultsFile {
 public:
  /// Creates the file if need be. Throws InputError if another run holds it.
  explicit ResultsFile(std::filesystem::path path);

  enum class Verdict {
    keep,
    drop,
    /// Move it to FILE.superseded: it is a result, but for another graph or other options.
    set_aside,
  };

  /// Asks for a verdict on each line that a batch wrote, and drops a torn last line. Throws
  /// InputError, and changes nothing, if the file holds something else or is of a later version.
  void sift(const std::function<Verdict(const ResultFields&)>& judge);

  void append(std::string_view line);
  /// Waits until all lines are on the disk.
  void sync();
  void for_each(const std::function<void(const ResultFields&)>& visit) const;

 private:
  void open_and_lock();
  void rewrite(const std::vector<Verdict>& verdicts);
  bool ends_with_line_end() const;

  std::filesystem::path path_;
  io::Descriptor file_;
  std::chrono::steady_clock::time_point last_sync_;
};

}  // namespace thetaset::batch
