#include <catch2/catch.hpp>
#include <cstdlib>
#include <numeric>

#include "arithmetic/random.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "helpers/skip.hpp"
#include "reading.hpp"

namespace thetaset::testing {
namespace {

Labels awkward_labels() {
  return Labels::from_names({"\xef\xbb\xbfmark",
                             "plain",
                             "two words",
                             " padded ",
                             "a,b",
                             "a;b",
                             "tab\there",
                             "say \"hi\"",
                             "\"",
                             "#hash",
                             "%",
                             "=1+1",
                             "007",
                             "7",
                             "line\nbreak",
                             "cr\r\nlf",
                             "Erdős",
                             "😀",
                             "back\\slash",
                             "source",
                             "{x}"});
}

}  // namespace

TEST_CASE("each format that is written reads back as the same graph") {
  const ScratchFolder folder;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const Vertex n = seed < 20 ? seed / 3 : random.below(80);
    const Graph plain = seed % 10 == 9 ? cycle(n + 3) : random_graph(n, random.uniform(), seed);
    const Graph weighted =
        seed % 2 == 0 ? with_real_weights(plain, 30, seed) : with_integer_weights(plain, 3, seed);
    for (const Format format : {Format::dimacs, Format::metis, Format::edge_list,
                                Format::matrix_market, Format::graph6, Format::sdpa}) {
      const bool holds_weights = format != Format::matrix_market && format != Format::graph6;
      const Graph& graph = holds_weights && seed % 3 != 0 ? weighted : plain;
      INFO(to_string(format) << ", seed " << seed);
      write_graph(folder / "graph", graph, Labels(graph.vertex_count()), format);
      CHECK(read_graph(folder / "graph").graph == graph);
    }
  }
}

TEST_CASE("files longer than the sample read back, with and without a header") {
  const ScratchFolder folder;
  const Graph graph = torus(270, 270);
  for (const Format format : {Format::dimacs, Format::metis, Format::edge_list}) {
    write_graph(folder / "graph", graph, Labels(graph.vertex_count()), format);
    CHECK(read_graph(folder / "graph").graph == graph);
  }
  const std::string text = read_file(folder / "graph");
  const std::string edges = text.substr(text.find('\n') + 1);
  CHECK(read_text(edges + edges).graph == graph);
  CHECK(read_text("72901 145800\n" + edges).graph.vertex_count() == 72901);
}

TEST_CASE("any label survives an edge list and a set file") {
  const ScratchFolder folder;
  const Labels labels = awkward_labels();
  const GraphFile file{with_integer_weights(random_graph(labels.size(), 0.3, 1), 9, 1), labels};
  for (const char* name : {"a.edges", "a.csv", "a.tsv"}) {
    write_graph(folder / name, file.graph, labels, Format::edge_list);
    CHECK(sketch(read_graph(folder / name)) == sketch(file));
  }
  std::vector<Vertex> all(labels.size());
  std::iota(all.begin(), all.end(), 0);
  write_vertex_set(folder / "set", all, labels);
  CHECK(read_stable_set(folder / "set", {edgeless(labels.size()), labels}) == all);
}

TEST_CASE("a set file must name a stable set of the graph") {
  const ScratchFolder folder;
  const GraphFile file{path(4), Labels(4)};
  CHECK(read_stable_set(folder.write("set", "[4, 1]\n"), file) == std::vector{0, 3});
  CHECK_THROWS_WITH(read_stable_set(folder.write("set", "1\n2\n"), file),
                    Catch::Contains("line 2: '2' is adjacent to '1'"));
  CHECK_THROWS_WITH(read_stable_set(folder.write("set", "0\n"), file),
                    Catch::Contains("line 1: the graph has no vertex"));
}

TEST_CASE("a format that cannot hold weights says so") {
  const ScratchFolder folder;
  const Graph graph = path(2).with_weights({2, 3});
  CHECK(write_graph(folder / "a", graph, Labels(2), Format::matrix_market).size() == 1);
  CHECK(write_graph(folder / "a", graph, Labels(2), Format::graph6).size() == 1);
  CHECK(write_graph(folder / "a", graph, Labels(2), Format::dimacs).empty());
}

TEST_CASE("CSDP finds theta from our SDPA file", "[csdp]") {
  const Graph graph = with_integer_weights(random_graph(12, 0.4, 5), 9, 5);
  const auto expected = csdp_theta(graph);
  THETASET_SKIP_UNLESS(expected, "csdp is not installed");
  const ScratchFolder folder;
  write_graph(folder / "a.dat-s", graph, Labels(12), Format::sdpa);
  REQUIRE(std::system(("cd " + folder.path().string() + " && csdp a.dat-s > log").c_str()) == 0);
  const std::string log = read_file(folder / "log");
  const std::string key = "Primal objective value:";
  CHECK(std::stod(log.substr(log.find(key) + key.size())) == Approx(*expected).epsilon(1e-6));
}

}  // namespace thetaset::testing
