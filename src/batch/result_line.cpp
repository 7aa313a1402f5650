#include "batch/result_line.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "io/results/json_object.hpp"
#include "support/assert.hpp"

namespace thetaset::batch {
namespace {

void collect_fields(const nlohmann::json& object, ResultFields& fields) {
  for (const auto& [name, value] : object.items()) {
    if (value.is_string()) fields.texts[name] = value.get<std::string>();
    if (value.is_number()) fields.numbers[name] = value.get<double>();
  }
}

}  // namespace

std::string result_line(const Job& job, const Outcome& outcome, std::string_view options,
                        std::string_view relative, const std::filesystem::path& certificate) {
  THETASET_ASSERT(outcome.json.ends_with('}'));
  io::JsonObject origin;
  origin.number("version", kResultsVersion)
      .text("file", job.resolved)
      .text("digest", digest_text(job.digest))
      .text("options", options)
      .text("relative", relative);
  io::JsonObject added;
  if (!certificate.empty()) added.text("certificate", certificate.native());
  added.json("batch", origin.str());
  const std::string_view open_object(outcome.json.data(), outcome.json.size() - 1);
  return fmt::format("{}, {}}}\n", open_object, added.members());
}

std::string digest_text(std::uint64_t digest) { return fmt::format("{:016x}", digest); }

std::string_view ResultFields::text(std::string_view name) const {
  const auto found = texts.find(name);
  return found == texts.end() ? std::string_view() : found->second;
}

std::optional<double> ResultFields::number(std::string_view name) const {
  const auto found = numbers.find(name);
  return found == numbers.end() ? std::nullopt : std::optional(found->second);
}

std::optional<ResultFields> parse_result_line(std::string_view line) {
  // The parser would take a NUL for the end, and overlook the rest of the line.
  if (line.find('\0') != std::string_view::npos) return std::nullopt;
  const auto object = nlohmann::json::parse(line, nullptr, /*allow_exceptions=*/false);
  if (!object.is_object()) return std::nullopt;
  ResultFields fields;
  collect_fields(object, fields);
  for (const char* name : {"graph", "batch"}) {
    if (const auto part = object.find(name); part != object.end() && part->is_object()) {
      collect_fields(*part, fields);
    }
  }
  return fields;
}

}  // namespace thetaset::batch
