#pragma once

#include <sys/mman.h>

#include <array>
#include <stdexcept>
#include <string>
#include <string_view>

#include "io/text/output_file.hpp"
#include "io/text/unicode.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/io.hpp"

namespace thetaset::testing {

class MemoryFile {
 public:
  explicit MemoryFile(std::string_view content) : file_(memfd_create("input", 0)) {
    io::write_all(file_.get(), content, "memory");
  }
  std::string path() const { return std::to_string(file_.get()).insert(0, "/proc/self/fd/"); }

 private:
  io::Descriptor file_;
};

inline void require_sound(const GraphFile& file) {
  const Graph& graph = file.graph;
  bool is_sound = graph == Graph(graph.vertex_count(), graph.edges(),
                                 {graph.weights().begin(), graph.weights().end()}) &&
                  file.labels.size() == graph.vertex_count();
  for (Vertex v = 0; v < graph.vertex_count() && is_sound; ++v) {
    is_sound = file.labels.find(file.labels[v]) == v && io::is_utf8(file.labels[v]);
  }
  if (!is_sound) throw std::logic_error("the graph or its labels are malformed");
}

/// Reads `content` as a graph, as the format that its length picks, as a table with a cut-off or
/// a radius, as weights and as a set. Any
/// exception that it lets through is a fault of ours.
inline void read_anything(std::string_view content) {
  const auto allowing_refusal = [](const auto& read) {
    try {
      read();
    } catch (const InputError&) {
      return;
    } catch (const ResourceError&) {
      return;
    }
  };
  const MemoryFile input(content);
  const MemoryFile small_graph("a,b\nb,1\n");
  constexpr std::uint64_t kMemory = 1 << 18;
  constexpr std::size_t kFormats = static_cast<std::size_t>(Format::points) + 1;
  const ReadOptions forced{.format = static_cast<Format>(content.size() % kFormats),
                           .lenient = true,
                           .memory_limit = kMemory};
  allowing_refusal([&] { require_sound(read_graph(input.path(), {.memory_limit = kMemory})); });
  allowing_refusal([&] { require_sound(read_graph(input.path(), forced)); });
  const std::array<ReadOptions, 4> of_tables{{{.edge_if = Cutoff{"3"}, .sort_labels = true},
                                              {.edge_if = Cutoff{"abs", Comparison::less, 1}},
                                              {.columns = {"2", "3"}, .radius = Radius{1e5, true}},
                                              {.radius = Radius{1}}}};
  ReadOptions of_table = of_tables.at(content.size() % of_tables.size());
  of_table.memory_limit = kMemory;
  allowing_refusal([&] { require_sound(read_graph(input.path(), of_table)); });
  allowing_refusal([&] {
    require_sound(
        read_graph(small_graph.path(), {.weights = input.path(), .memory_limit = kMemory}));
  });
  allowing_refusal([&] { read_stable_set(input.path(), read_graph(small_graph.path())); });
}

}  // namespace thetaset::testing
