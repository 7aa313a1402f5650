// Turns the text of an option into its value. Each function throws InputError, saying what it
// expected.

#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

#include "thetaset/batch.hpp"
#include "thetaset/options.hpp"

namespace thetaset::cli {

double to_number(std::string_view text);
int to_count(std::string_view text);
std::uint64_t to_large_count(std::string_view text);
/// Bytes, or a number with K, M, G or T, which are powers of 1024; B or iB may follow.
std::uint64_t to_size(std::string_view text);
std::filesystem::path to_path(std::string_view text);
Solver to_solver(std::string_view text);
Method to_method(std::string_view text);
Task to_task(std::string_view text);

}  // namespace thetaset::cli
