#include <catch2/catch.hpp>

#include "reading.hpp"

namespace thetaset::testing {

using Catch::Contains;
using namespace std::string_view_literals;

TEST_CASE("a faulty file is refused with its name, the line and the cause") {
  struct Case {
    std::string_view content;
    const char* message;
  };
  for (const auto& [content, message] : std::initializer_list<Case>{
           {" \n", "input: is empty"},
           {"# nothing\n", "input: holds no graph"},
           {"p edge 3 1\ne 0 1\n", "input: line 2: vertex 0 does not exist"},
           {"p edge 3 1\r\ne 1 4\r\n", "line 2: vertex 4 does not exist"},
           {"p edge 3 1\ne 1\n", "line 2: a vertex is missing"},
           {"p edge 3 1\ne 1 2.5\n", "line 2: expected a vertex number, found '2.5'"},
           {"p edge 3 -1\n", "line 1: expected the number of edges"},
           {"c\np edge 4 3\ne 1 2\n", "line 2: the header calls for 3 edges, but the file has 1"},
           {"p edge 3 1\nq 1 2\n", "line 2: a DIMACS line cannot start with 'q'"},
           {"p edge 3 1\ne 1 2\np edge 3 1\n", "line 3: expected a vertex number"},
           {"e 1 2\ne 2 3\n", "line 1: 'e' comes before the DIMACS header"},
           {"p cnf 3 1\n1 -2 0\n", "line 1: the problem is of type 'cnf'"},
           {"p edge 1 0\nn 1 nan\n", "line 2: expected a vertex weight"},
           {"p edge 1 0\nn 1 1e999\n", "line 2: expected a vertex weight"},
           {"p edge 1 0\nn 2 5\n", "line 2: vertex 2 does not exist"},
           {"p edge 1 0\nn 1 5\nn 1 6\n", "line 3: vertex 1 already has the weight 5"},
           {"11\np edge 4 2\n\x00\x80"sv, "cut short in row 3"},
           {"3 2\n2 3\n1\n\n", "line 2: vertex 1 lists 3, but the arc from 3 to 1 is missing"},
           {"3 2\n2\n1\n1\n", "line 4: vertex 3 lists 1, but the arc from 1 to 3 is missing"},
           {"3 3\n2\n1 3\n2\n", "line 1: the header calls for 6 neighbours"},
           {"5 4\n2\n1 3\n2 4\n", "line 1: the header calls for 5 vertex lines"},
           {"3 2\n2\n1 4\n2\n", "line 3: vertex 4 does not exist"},
           {"%%MatrixMarket matrix coordinate pattern general\n2 3 0\n",
            "line 2: the matrix has 2 rows"},
           {"%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n",
            "line 2: the header calls for 2"},
           {"4 4\n1 2 1\n2 3 1\n", "line 1: the header calls for 4 edges, but the file has 2"},
           {"40 3\n1 2 1\n2 3 1\n3 1", "line 4: only the last edge lacks a weight"},
           {"4 2\n1 2 1\n2 5 1\n", "line 3: vertex 5 does not exist"},
           {"4\n2 1\n1 3\n3 4\n", "line 2: the line above holds one number"},
           {"#N/A,1\n1,2\n2,3\n", "line 1: #N/A is a spreadsheet's error"},
           {"a,b\nb,c\nc,\n", "line 3: an edge needs two ends"},
           {"a,b\nb,c\nc,\"d\n", "line 3: a quote is never closed"},
           {"This is a letter\nand not a graph at all\n", "line 2: the lines differ"},
           {"0 1 2 3\n7 2 3\n5 3\n4\n", "different counts of numbers"},
           {"LEDA.GRAPH\nstring\n", "a LEDA file"},
           {"a b\nc \0"sv, "binary data"},
           {"PK\3\4 x\0"sv, "the archive is cut short"},
           {"DQ\n", "line 1: 'DQ' is cut short"},
           {"graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", "line 3: an edge ends at '2'"},
           {"graph [\nnode [ id 1 ]\nnode [ id 1 ]\n]", "line 3: two nodes have the id '1'"},
           {"graph [\nnode [ id 1 ]\n", "line 2: a list is never closed"},
           {"<graphml>\n<graph>\n<node id='1'>\n</graph>", "line 4: the XML is damaged"},
           {"\xff\xfe\x31\x00\x20"sv, "UTF-16 text is damaged"}}) {
    INFO(content);
    CHECK_THAT(refusal(content), Contains(message));
  }
}

TEST_CASE("a header past the limits is refused before anything is allocated") {
  for (const char* content :
       {"p edge 3 1099511627776\n", "p edge 2147483648 0\n", "p edge 3 99999999999999999999\n",
        "3 1099511627776\n2\n1\n\n", "3 1099511627776\n1 2 1\n", ":~~~~~~~~\n",
        "%%MatrixMarket matrix coordinate pattern general\n3 3 1099511627776\n"}) {
    INFO(content);
    CHECK_THAT(refusal<ResourceError>(content), Contains("input: line"));
  }
  CHECK_THAT(refusal<ResourceError>("p edge 1000000 0\n", "input", {.memory_limit = 1 << 20}),
             Contains("memory"));
  CHECK_THAT(refusal<ResourceError>("p edge 20000 0\n", "input",
                                    {.complement = true, .memory_limit = 1 << 24}),
             Contains("complement"));
}

TEST_CASE("--lenient is offered for wrong counts and missing arcs, and reads them with a warning") {
  for (const char* content :
       {"p edge 3 5\ne 1 2\ne 1 3\n", "3 2\n2 3\n1\n\n", "3 3\n1 2 1\n1 3 1\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1\n3 1\n"}) {
    INFO(content);
    CHECK_THAT(refusal(content), Contains("--lenient"));
    const GraphFile file = read_text(content, "input", {.lenient = true});
    CHECK(sketch(file) == "1 2 3: 1-2 1-3");
    CHECK_FALSE(file.warnings.empty());
  }
}

TEST_CASE("the vertex lines of our own edge list are never dropped in silence") {
  const std::string body = "#vertex,a,2\n#vertex,b,1\n#vertex,lonely,1\na,b\n";
  const std::string mark = "# thetaset edge list, version 1 (,)\n";
  CHECK(sketch(read_text("# my notes\n" + mark + body)) == "a=2 b lonely: a-b");

  const std::string damaged = "# thetaset\u00a0edge list, version 1 (,)\n" + body;
  CHECK_THAT(refusal(damaged), Contains("restore that line"));
  CHECK_THAT(refusal(body), Contains("may be a comment"));
  for (const GraphFile& file : {read_text(damaged, "input", {.lenient = true}),
                                read_text("#vertex a 2\n#vertex lonely 1\na b\n")}) {
    CHECK(sketch(file) == "a b: a-b");
    CHECK_THAT(all_warnings(file), Contains("such lines were skipped"));
  }
}

TEST_CASE("a missing file and a folder are refused") {
  const ScratchFolder folder;
  CHECK_THROWS_AS(read_graph(folder / "absent"), InputError);
  CHECK_THROWS_WITH(read_graph(folder.path()), Contains("directory"));
}

}  // namespace thetaset::testing
