// The cut-off and the radius as people type them.

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "io/text/words.hpp"
#include "thetaset/io.hpp"

namespace thetaset {
namespace {

// In the order of Comparison.
constexpr std::array<std::string_view, 4> kComparisonSigns{">", ">=", "<", "<="};

}  // namespace

Cutoff parse_cutoff(std::string_view text) {
  const std::size_t sign = text.find_last_of("<>");
  if (sign != std::string_view::npos) {
    const bool or_equal = text.substr(sign + 1).starts_with('=');
    const std::string_view column = io::trim(text.substr(0, sign));
    const auto threshold = io::to_real(io::trim(text.substr(sign + (or_equal ? 2 : 1))));
    if (!column.empty() && threshold && std::isfinite(*threshold)) {
      const int comparison = (text[sign] == '<' ? 2 : 0) + (or_equal ? 1 : 0);
      return {std::string(column), static_cast<Comparison>(comparison), *threshold};
    }
  }
  throw InputError(
      fmt::format("expected a column, one of > >= < <=, and a number, found {}; write it like "
                  "'KINSHIP>=0.0884' or 'abs>0.8', in quotes so that a shell leaves it whole",
                  io::excerpt(text)));
}

Radius parse_radius(std::string_view text) {
  const std::string lower = io::lower_case(io::trim(text));
  std::string_view number = lower;
  const std::size_t unit = number.ends_with("km") ? 2 : number.ends_with('m') ? 1 : 0;
  number.remove_suffix(unit);
  const double length = io::to_real(io::trim(number)).value_or(NAN) * (unit == 2 ? 1000 : 1);
  if (std::isfinite(length) && length >= 0) return {length, unit > 0};
  throw InputError(
      fmt::format("expected a distance of 0 or more, found {}; write it like 2.5 or, for "
                  "longitudes and latitudes, like 500m or 10km",
                  io::excerpt(text)));
}

std::string to_string(const Cutoff& cutoff) {
  return fmt::format("{}{}{}", cutoff.column,
                     kComparisonSigns.at(static_cast<std::size_t>(cutoff.comparison)),
                     cutoff.threshold);
}

std::string to_string(const Radius& radius) {
  return fmt::format("{}{}", radius.length, radius.on_sphere ? "m" : "");
}

}  // namespace thetaset
