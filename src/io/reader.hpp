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
