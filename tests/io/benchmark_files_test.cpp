#include <catch2/catch.hpp>
#include <fstream>
#include <sstream>

#include "helpers/files.hpp"
#include "helpers/skip.hpp"
#include "thetaset/io.hpp"

namespace thetaset {

TEST_CASE("every public benchmark file loads with the counts in its manifest", "[heavy][graphs]") {
  const auto manifest_path = testing::shared_path("graphs/MANIFEST.tsv");
  THETASET_SKIP_UNLESS(manifest_path, "the benchmark graphs are not there");
  std::ifstream manifest(*manifest_path);
  std::string line;
  std::getline(manifest, line);
  int files = 0;
  for (; std::getline(manifest, line); ++files) {
    std::string name;
    Vertex vertices = 0;
    std::int64_t edges = 0;
    std::istringstream(line) >> name >> vertices >> edges;
    INFO(name);
    const Graph graph = read_graph(manifest_path->parent_path() / name).graph;
    CHECK(graph.vertex_count() == vertices);
    CHECK(graph.edge_count() == edges);
  }
  CHECK(files > 0);
}

}  // namespace thetaset
