#pragma once

#include <filesystem>

#include "batch/results_file.hpp"

namespace thetaset::batch {

/// One row for each line of the results, with the columns of `task`.
void write_csv(const std::filesystem::path& path, const ResultsFile& results, Task task);

}  // namespace thetaset::batch
