// The reading that only the library itself needs; the public functions are in thetaset/io.hpp. A
// batch hands each line of a graph6 file to a worker, perhaps on another machine, which reads it
// here with the same options and messages as if it had opened the file.

#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

#include "thetaset/io.hpp"

namespace thetaset::io {

/// Reads a graph6 or sparse6 line that was taken from the file `path`, without opening that file.
GraphFile read_graph6_text(std::string_view line, const std::filesystem::path& path,
                           std::int64_t line_number, const ReadOptions& options);

}  // namespace thetaset::io
