#include <fmt/core.h>

#include <algorithm>

#include "io/text/output_file.hpp"
#include "io/text/table.hpp"
#include "io/text/unicode.hpp"
#include "io/text/words.hpp"
#include "thetaset/io.hpp"

namespace thetaset {

void write_vertex_set(const std::filesystem::path& path, std::span<const Vertex> set,
                      const Labels& labels) {
  io::OutputFile file(path);
  for (const Vertex v : set) file.write(io::table_field(labels[v], io::kNoSeparator) + '\n');
  file.commit();
}

std::vector<Vertex> read_stable_set(const std::filesystem::path& path, const GraphFile& file) {
  io::TextInput input(path, {});
  std::vector<Vertex> set;
  std::vector<bool> is_chosen(file.graph.vertex_count());
  const auto add = [&](std::string_view label) {
    const auto u = file.labels.find(io::as_utf8(label));
    if (!u) {
      input.fail(fmt::format("the graph has no vertex {}; list one of its labels on each line",
                             io::excerpt(label)));
    }
    if (is_chosen[*u]) return;
    // In a deferred complement, the neighbours to fear are the chosen vertices that the graph
    // lacks.
    for (const Vertex v :
         file.complement_deferred ? std::span<const Vertex>(set) : file.graph.neighbors(*u)) {
      if (file.complement_deferred ? file.graph.adjacent(*u, v) : !is_chosen[v]) continue;
      input.fail(fmt::format("{} is adjacent to {}, so the set is not stable; remove one of them",
                             io::excerpt(label), io::excerpt(file.labels[v])));
    }
    set.push_back(*u);
    is_chosen[*u] = true;
  };

  io::RowSplitter row(io::kNoSeparator);
  for (std::string_view line; input.next_line(line);) {
    if (io::trim(line).empty() || io::is_comment(io::trim(line))) continue;
    if (file.labels.are_integers()) {
      // Numbers may also share a line, as in a JSON array.
      std::string numbers(line);
      std::replace_if(
          numbers.begin(), numbers.end(),
          [](char c) { return std::string_view(",;[]\"").find(c) != std::string_view::npos; }, ' ');
      line = numbers;
      for (auto word = io::take_word(line); !word.empty(); word = io::take_word(line)) add(word);
    } else {
      row.split_continued(input, line);
      add(row[0]);
    }
  }
  std::sort(set.begin(), set.end());
  return set;
}

}  // namespace thetaset
