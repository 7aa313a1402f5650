// Files that are large enough to be read in pieces.

#include <catch2/catch.hpp>
#include <string>

#include "../io/reading.hpp"
#include "helpers/graphs.hpp"
#include "thetaset/generate.hpp"

namespace thetaset::testing {
namespace {

const Graph& large_graph() {
  static const Graph graph = generate("random", {20'000, 270'000});
  return graph;
}

std::string pairs_text(std::string text, std::string_view before, std::string_view between,
                       std::string_view after) {
  for (const auto [u, v] : large_graph().edges()) {
    text.append(before).append(std::to_string(v + 1)).append(between);
    text.append(std::to_string(u + 1)).append(after);
  }
  return text;
}

// Its rows fall, and vertex v weighs v + 1.
std::string metis_text() {
  std::string text = "20000 270000 10\n";
  for (Vertex v = 0; v < large_graph().vertex_count(); ++v) {
    text += std::to_string(v + 1);
    const auto row = large_graph().neighbors(v);
    for (std::size_t k = row.size(); k-- > 0;) text.append(" ").append(std::to_string(row[k] + 1));
    text += " \n";
  }
  return text;
}

// The same text with `more` before its line of this number.
std::string with_insertion(std::string text, int line, std::string_view more) {
  std::size_t at = 0;
  while (--line > 0) at = text.find('\n', at) + 1;
  return text.insert(at, more);
}

TEST_CASE("each format of pairs gives its graph on any threads") {
  const auto [name, text] =
      GENERATE(std::pair{"g.dimacs", pairs_text("p edge 20000 270000\r\n", "e ", " ", "\r\n")},
               std::pair{"g.mtx", pairs_text("%%MatrixMarket matrix coordinate pattern symmetric\n"
                                             "20000 20000 270000\n",
                                             " ", "  ", "\n")},
               std::pair{"g.txt", pairs_text("# pairs\n", "", "\t", "\n")},
               std::pair{"g.csv", pairs_text("source,target\n", "", ",", "\n")});
  for (const int threads : {1, 8}) {
    CAPTURE(name, threads);
    CHECK(bool{read_text(text, name, {.threads = threads}).graph == large_graph()});
  }
}

TEST_CASE("a METIS file gives its rows and weights on many threads") {
  const Graph graph = read_text(metis_text(), "g.graph", {.threads = 32}).graph;
  CHECK(bool{graph.edges() == large_graph().edges()});
  CHECK((graph.weight(0) == 1 && graph.weight(12'344) == 12'345));
}

TEST_CASE("a fault deep in a large file is named with its line") {
  const ReadOptions options{.threads = 8};
  const std::string dimacs = pairs_text("p edge 20000 270001\n", "e ", " ", "\n");
  CHECK_THAT(refusal(with_insertion(dimacs, 200'000, "e 5 20001\n"), "g", options),
             Catch::Contains("line 200000: vertex 20001 does not exist"));
  CHECK_THAT(refusal(with_insertion(dimacs, 200'000, "e 0 5\n"), "g", options),
             Catch::Contains("line 200000: vertex 0 does not exist"));
  CHECK_THAT(all_warnings(read_text(with_insertion(dimacs, 150'000, "e 7 7\n"), "g", options)),
             Catch::Contains("line 150000: dropped a loop"));

  std::string metis = metis_text();
  metis.insert(metis.find("\n15000 ") + 7, "19999 ");
  REQUIRE(!large_graph().adjacent(14'999, 19'998));
  CHECK_THAT(refusal(metis, "g.graph", options),
             Catch::Contains("line 15001: vertex 15000 lists 19999"));
}

TEST_CASE("two one-sided edges do not cancel in a large METIS file") {
  std::string metis = metis_text();
  REQUIRE((!large_graph().adjacent(99, 19'998) && !large_graph().adjacent(14'999, 4)));
  metis.insert(metis.find("\n15000 ") + 7, "5 ");
  metis.insert(metis.find("\n100 ") + 5, "19999 ");
  metis.replace(0, metis.find('\n'), "20000 270001 10");
  CHECK_THAT(refusal(metis, "g.graph", {.threads = 8}), Catch::Contains(" lists "));
}

TEST_CASE("labels that only look like numbers stay labels in a large file") {
  const std::string text = pairs_text("source,target\n", "", ",", "\n");
  const GraphFile file =
      read_text(with_insertion(text, 100'000, "007,4294967301\n"), "g.csv", {.threads = 8});
  CHECK(file.graph.vertex_count() == 20'002);
  CHECK(
      file.graph.adjacent(file.labels.find("007").value(), file.labels.find("4294967301").value()));
}

}  // namespace
}  // namespace thetaset::testing
