// Checks the files that a command will write before it starts, so that a long run neither loses its
// result nor overwrites its input.

#pragma once

#include <initializer_list>

#include "arguments.hpp"

namespace thetaset::cli {

/// Throws unless each output that was given can be written, and is none of the inputs or other
/// outputs.
void check_outputs(const Arguments& arguments,
                   std::initializer_list<std::filesystem::path> outputs);

bool is_standard_output(const std::filesystem::path& path);

}  // namespace thetaset::cli
