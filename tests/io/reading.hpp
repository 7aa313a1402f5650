#pragma once

#include <string>
#include <string_view>

#include "helpers/files.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/io.hpp"
#include "thetaset/json.hpp"

namespace thetaset::testing {

inline GraphFile read_text(std::string_view content, std::string_view name = "input",
                           const ReadOptions& options = {}) {
  const ScratchFolder folder;
  return read_graph(folder.write(name, content), options);
}

/// "a b c: a-b b-c", with "=weight" after a label unless the weight is 1.
inline std::string sketch(const GraphFile& file) {
  std::string text;
  for (Vertex v = 0; v < file.graph.vertex_count(); ++v) {
    text.append(v > 0 ? " " : "").append(file.labels[v]);
    if (file.graph.weight(v) != 1) text.append("=").append(lower_bound_text(file.graph.weight(v)));
  }
  text += ':';
  for (const auto [u, v] : file.graph.edges()) {
    text.append(" ").append(file.labels[u]).append("-").append(file.labels[v]);
  }
  return text;
}

inline std::string all_warnings(const GraphFile& file) {
  std::string text;
  for (const std::string& warning : file.warnings) text.append(warning).append("\n");
  return text;
}

/// The message with which reading is refused.
template <typename Error = InputError>
std::string refusal(std::string_view content, std::string_view name = "input",
                    const ReadOptions& options = {}) {
  try {
    return sketch(read_text(content, name, options)).insert(0, "accepted as ");
  } catch (const Error& error) {
    return error.what();
  }
}

}  // namespace thetaset::testing
