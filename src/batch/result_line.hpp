// The stored format of a batch's results: one JSON object a line (docs/batch.md). Every release
// must read the lines of earlier ones, so members may be added but never change their meaning.

#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "batch/job.hpp"

namespace thetaset::batch {

inline constexpr int kResultsVersion = 1;

/// A line of a results file: the outcome's JSON with a member "batch", which says what it answers.
/// `relative` is the graph's path from the folder of the results file.
std::string result_line(const Job& job, const Outcome& outcome, std::string_view options,
                        std::string_view relative, const std::filesystem::path& certificate);

std::string digest_text(std::uint64_t digest);

/// The strings and numbers of a line. Members of "graph" and "batch" go by their own names.
struct ResultFields {
  std::map<std::string, std::string, std::less<>> texts;
  std::map<std::string, double, std::less<>> numbers;

  /// Empty if it is missing.
  std::string_view text(std::string_view name) const;
  std::optional<double> number(std::string_view name) const;
};

/// Nothing unless the line is a JSON object.
std::optional<ResultFields> parse_result_line(std::string_view line);

}  // namespace thetaset::batch
