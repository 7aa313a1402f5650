#include "values.hpp"

#include <fmt/core.h>

#include <cctype>
#include <charconv>
#include <cmath>
#include <string>

#include "thetaset/errors.hpp"
#include "thetaset/results.hpp"

namespace thetaset::cli {
namespace {

[[noreturn]] void reject(std::string_view text, std::string_view expected) {
  throw InputError(fmt::format("expected {}, but got '{}'", expected, text));
}

template <typename Number>
Number parse_whole_text(std::string_view text, std::string_view expected) {
  Number value{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end()) reject(text, expected);
  return value;
}

template <typename Choice>
Choice choose(std::string_view text, std::initializer_list<Choice> choices) {
  std::string names;
  for (const Choice choice : choices) {
    if (to_string(choice) == text) return choice;
    names += fmt::format("{}{}", names.empty() ? "one of " : ", ", to_string(choice));
  }
  reject(text, names);
}

}  // namespace

double to_number(std::string_view text) {
  const auto value = parse_whole_text<double>(text, "a number such as 2.5 or 1e-6");
  if (!std::isfinite(value)) reject(text, "a finite number");
  return value;
}

int to_count(std::string_view text) {
  constexpr std::string_view kExpected = "a whole number from 0 to 2147483647";
  if (text.starts_with('-')) reject(text, kExpected);
  return parse_whole_text<int>(text, kExpected);
}

std::uint64_t to_large_count(std::string_view text) {
  return parse_whole_text<std::uint64_t>(text, "a whole number from 0 to 2^64 - 1");
}

std::uint64_t to_size(std::string_view text) {
  double bytes = 0;
  std::string unit(std::from_chars(text.begin(), text.end(), bytes).ptr, text.end());
  std::erase(unit, ' ');
  for (char& c : unit) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  const std::size_t prefix =
      unit.empty() ? std::string::npos : std::string_view("KMGT").find(unit[0]);
  if (prefix != std::string::npos) {
    bytes *= std::pow(1024.0, static_cast<double>(prefix + 1));
    unit.erase(0, unit.substr(1) == "IB" ? 2 : 1);
  }
  if (!(bytes >= 1 && bytes < 0x1p63) || !(unit.empty() || unit == "B")) {
    reject(text, "a size such as 500M or 4G");
  }
  return static_cast<std::uint64_t>(bytes);
}

std::filesystem::path to_path(std::string_view text) {
  if (text.empty()) reject(text, "a path");
  return text;
}

Solver to_solver(std::string_view text) {
  return choose(text, {Solver::automatic, Solver::low_rank, Solver::dense, Solver::interior_point});
}

Method to_method(std::string_view text) {
  return choose(text, {Method::automatic, Method::vfa, Method::lookahead, Method::benson_ye,
                       Method::patches});
}

Task to_task(std::string_view text) { return choose(text, {Task::solve, Task::theta}); }

}  // namespace thetaset::cli
