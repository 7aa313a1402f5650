// The three kinds of option that the commands are made of: a value, a path and a switch.

#pragma once

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <filesystem>
#include <functional>
#include <string>

#include "thetaset/errors.hpp"
#include "values.hpp"

namespace thetaset::cli {

using Setter = std::function<void(const std::string&)>;

// Every value arrives as text and is converted by values.hpp, so all errors read alike.
inline CLI::Option* add_value(CLI::App& app, const std::string& name, const std::string& type,
                              const std::string& help, const Setter& set) {
  const auto set_or_explain = [name, set](const std::string& text) {
    try {
      set(text);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", name.substr(name.find(',') + 1), error.what()));
    }
  };
  return app.add_option_function<std::string>(name, set_or_explain, help)
      ->type_name(type)
      ->multi_option_policy(name.starts_with('-') ? CLI::MultiOptionPolicy::TakeLast
                                                  : CLI::MultiOptionPolicy::Throw);
}

template <typename Field, typename Value>
Setter store(Field& field, Value (*convert)(std::string_view)) {
  return [&field, convert](const std::string& text) { field = convert(text); };
}

inline CLI::Option* add_path(CLI::App& app, const std::string& name, const std::string& help,
                             std::filesystem::path& path) {
  return add_value(app, name, name.starts_with('-') ? "FILE" : "", help, store(path, to_path));
}

inline void add_switch(CLI::App& app, const std::string& name, const std::string& help, bool& field,
                       bool value = true) {
  app.add_flag_callback(
      name, [&field, value] { field = value; }, help);
}

}  // namespace thetaset::cli
