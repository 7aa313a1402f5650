// The table of --csv. It is made afresh from the results file at the end of a run, so it also holds
// the results of earlier runs, and is never read back.

#pragma once

#include <filesystem>

#include "batch/results_file.hpp"

namespace thetaset::batch {

/// One row for each line of the results, with the columns of `task`.
void write_csv(const std::filesystem::path& path, const ResultsFile& results, Task task);

}  // namespace thetaset::batch
