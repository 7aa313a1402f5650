#include <catch2/catch.hpp>

#include "helpers/graphs.hpp"
#include "reading.hpp"

namespace thetaset::testing {
namespace {

using Catch::Contains;
using namespace std::string_view_literals;

// The file has no extension, so the content alone must tell.
void check_reads(std::string_view content, Format format, std::string_view expected,
                 const std::string& warning = "") {
  INFO(content);
  const GraphFile file = read_text(content);
  CHECK(to_string(file.format) == to_string(format));
  CHECK(sketch(file) == expected);
  if (warning.empty()) {
    CHECK(all_warnings(file).empty());
  } else {
    CHECK_THAT(all_warnings(file), Contains(warning));
  }
}

constexpr std::string_view kPathAndPoint = "1 2 3 4: 1-2 2-3";

}  // namespace

TEST_CASE("DIMACS is read in each of its dialects") {
  for (const char* text :
       {"c hello\np edge 4 2\ne 1 2\ne 3 2\n", "p col 4 2\ne 1 2\ne 2 3",
        "P EDGES 4 2\nE 1 2\nE 2 3\n", "p td 4 2\n1 2\n2 3\n", "p edge 4 2\np 1 2\np 2 3\n",
        "c\np\tedge\t4\t2  \n\ne\t1\t2 \n e 2 3\n\n", "p edge 4 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n",
        "p edge 4 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n"}) {
    check_reads(text, Format::dimacs, kPathAndPoint);
  }
  check_reads("p sp 4 2\na 1 2 1\na 3 2 1\n", Format::dimacs, kPathAndPoint, "direction");
  check_reads("p band 4 2\ne 1 2 7\ne 2 3 0\n", Format::dimacs, kPathAndPoint, "edge weights");
  check_reads("p edge 4 4\ne 1 2\ne 2 3\n", Format::dimacs, kPathAndPoint, "both directions");
  check_reads("p edge 4 3\ne 1 2\ne 2 2\ne 2 3\n", Format::dimacs, kPathAndPoint,
              "line 3: dropped a loop");
  check_reads("p edge 4 3\ne 1 2\ne 2 1\ne 2 3\n", Format::dimacs, kPathAndPoint, "merged: 1");
  check_reads("p edge 2 1\nn 1 2.5\ne 1 2\nv 2 -3\n", Format::dimacs, "1=2.5 2=-3: 1-2");
  check_reads("p edge 2 1\nn 1 2.5\ne 1 2\n", Format::dimacs, "1=2.5 2: 1-2", "no weight line");
  check_reads("p edge 0 0\n", Format::dimacs, ":");
  check_reads("11\np edge 4 2\n\x00\x80\x40\x00"sv, Format::dimacs_binary, kPathAndPoint);
}

TEST_CASE("METIS is read with each format code") {
  for (const char* text : {"4 2\n2\n1 3\n2\n\n", "% a\n4 2 0\n2\n% b\n3 1\n2\n\n\n\n",
                           "4 2 000\n2\n1 3\n2", "4 2 100\n9 2\n9 1 3\n9 2\n9\n"}) {
    check_reads(text, Format::metis, kPathAndPoint);
  }
  check_reads("4 2 001\n2 7\n1 7 3 8\n2 8\n\n", Format::metis, kPathAndPoint, "edge weights");
  check_reads("3 1\n\n3\n2\n", Format::metis, "1 2 3: 2-3");
  check_reads("2 1 10\n5 2\n6 1\n", Format::metis, "1=5 2=6: 1-2");
  check_reads("2 1 111\n9 5 2 7\n9 6 1 7\n", Format::metis, "1=5 2=6: 1-2", "edge weights");
  check_reads("2 1 010 2\n5 8 2\n6 8 1\n", Format::metis, "1=5 2=6: 1-2", "the first is used");
  check_reads("4 4\n2 4\n1 3\n2 4\n1 3\n", Format::metis, "1 2 3 4: 1-2 1-4 2-3 3-4",
              "METIS header");
  CHECK(read_text("4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n").graph == complete(4));
}

TEST_CASE("MatrixMarket is read with each field and symmetry") {
  const Format format = Format::matrix_market;
  check_reads("%%MatrixMarket matrix coordinate pattern symmetric\n% c\n4 4 2\n2 1\n3 2\n", format,
              kPathAndPoint);
  check_reads("%matrixmarket MATRIX coordinate pattern symmetric\n4 4 2\n2 1\n3 2\n", format,
              kPathAndPoint);
  check_reads("4 4 2\n2 1\n3 2\n", format, kPathAndPoint);
  check_reads("%%MatrixMarket matrix coordinate real general\n4 4 4\n1 2 .5\n2 1 1\n2 3 0\n4 4 1\n",
              format, kPathAndPoint, "line 6: dropped a loop");
  check_reads("%%MatrixMarket matrix array integer symmetric\n3 3\n0\n1\n0\n0\n1\n0\n", format,
              "1 2 3: 1-2 2-3");
}

TEST_CASE("GSet keeps edges of weight -1 and 0") {
  check_reads("4 2 \n1 2 -1\n2 3 0\n", Format::gset, kPathAndPoint, "edge weights");
  check_reads("4\n2\n1 2\n2 3\n", Format::gset, kPathAndPoint);
  check_reads("4 2\n1 2\n2 3\n", Format::gset, kPathAndPoint, "--format edge-list");
  check_reads("4 2\n0 1 1\n1 2 1\n", Format::gset, "0 1 2 3: 0-1 1-2", "numbered from 0");
  CHECK(sketch(read_text("4 2\n1 2\n2 3\n", "input", {.format = Format::edge_list})) ==
        "1 2 3 4: 1-2 2-3 2-4");
}

TEST_CASE("edge lists keep the labels of the file") {
  const Format format = Format::edge_list;
  check_reads("# SNAP\n0\t1\n1\t2\n", format, "0 1 2: 0-1 1-2");
  check_reads("1 2\n2 3\n3 1", format, "1 2 3: 1-2 1-3 2-3");
  check_reads("10,500\n500,7\n", format, "7 10 500: 7-500 10-500");
  check_reads("5000000000 -3\n18446744073709551615 -3\n", format,
              "-3 5000000000 18446744073709551615: -3-5000000000 -3-18446744073709551615");
  check_reads("1.0e+00 2.0\n2 3.0\n", format, "1 2 3: 1-2 2-3");
  check_reads("1E+00,2\n2E+00,3\n", format, "1 2 3: 1-2 2-3");
  check_reads("1e1,10\n10,x\n", format, "1e1 10 x: 1e1-10 10-x");
  check_reads("007;7\n7;x\n", format, "007 7 x: 007-7 7-x");
  check_reads("1 2 0,5\n2 3 1,5\n", format, "1 2 3: 1-2 2-3", "edge weights");
  check_reads("a b {'w': 1, 'c': 2}\nb c {}\n", format, "a b c: a-b b-c", "extra columns");
  check_reads("\"Smith, J\",\"say \"\"hi\"\"\"\nÅsa Berg,\"Smith, J\"\n", format,
              "Smith, J say \"hi\" Åsa Berg: Smith, J-say \"hi\" Smith, J-Åsa Berg");
  check_reads("caf\xe9,b\nb,c\n", format, "café b c: café-b b-c", "Windows-1252");
  check_reads("% bip unweighted\n% 2 2 1\n1 1\n2 1\n", format, "L1 R1 L2: L1-R1 R1-L2",
              "two sides");
  check_reads("1 2\n2 3\n3 4\n4 x\n", format, "1 2 3 4 x: 1-2 2-3 3-4 4-x", "line 4: most labels");
  check_reads("# Nodes: 3 Edges: 5\n0 1\n1 2\n", format, "0 1 2: 0-1 1-2", "cut short");
  CHECK(read_text("5000000000 1\n").labels.are_integers());
  CHECK_FALSE(read_text("007 1\n").labels.are_integers());
}

TEST_CASE("labels that only look the same stay apart, with a warning") {
  for (const char* text :
       {"a b,c\nc,a\u00a0b\n", "caf\u00e9,c\nc,cafe\u0301\n", "ab,c\nc,a\u200bb\n"}) {
    const GraphFile file = read_text(text);
    CHECK(file.graph.vertex_count() == 3);
    CHECK_THAT(all_warnings(file), Contains("looks like another label"));
  }
  CHECK(read_text("\u00e9,c\nc,\u00e8\n").warnings.empty());
  CHECK(read_text("e\u0301,c\nc,e\u0300\ne,c\n").warnings.empty());
}

TEST_CASE("a header row is recognised, and the reading is stated") {
  const Format format = Format::edge_list;
  check_reads("left,right\n1,2\n2,3\n", format, "1 2 3: 1-2 2-3", "--no-header");
  check_reads("My graph,,\n,,\nfrom,to,cost\n1,2,1\n2,3,1\n", format, "1 2 3: 1-2 2-3",
              "below a title");
  check_reads("Source;Target\na;b\nb;c\n", format, "a b c: a-b b-c", "--no-header");
  check_reads("weight,target,source\n0.5,a,b\n2,b,c\n", format, "a b c: a-b b-c", "--no-header");
  check_reads("Id,Source,Target\n0,a,b\n1,b,c\n", format, "a b c: a-b b-c", "--no-header");
  check_reads(",0,1\n0,5,6\n1,6,7\n", format, "5 6 7: 5-6 6-7", "--no-header");
  check_reads("\"p\" \"q\"\n\"1\" 5 6\n\"2\" 6 7\n", format, "5 6 7: 5-6 6-7", "--no-header");
  check_reads("x,y,length\na,b,1\nb,c,1\n", format, "a b c: a-b b-c", "--no-header");
  check_reads("x,y\na,b\n", format, "x y a b: x-y a-b", "--header");
  check_reads("u v\nv w\n", format, "u v w: u-v v-w");
  CHECK(sketch(read_text("x,y\na,b\n", "input", {.header = true})) == "a b: a-b");
  CHECK(sketch(read_text("0 1\n5 6\n", "input", {.header = true})) == "5 6: 5-6");
  CHECK(sketch(read_text("x,y\n1,2\n", "input", {.header = false})) == "x y 1 2: x-y 1-2");
}

TEST_CASE("graph6 and sparse6 give the examples of their definition") {
  check_reads("DQc\n", Format::graph6, "0 1 2 3 4: 0-2 0-4 1-3 3-4");
  check_reads(">>graph6<<DQc", Format::graph6, "0 1 2 3 4: 0-2 0-4 1-3 3-4");
  check_reads(":Fa@x^\n", Format::sparse6, "0 1 2 3 4 5 6: 0-1 0-2 1-2 5-6");
  check_reads(">>sparse6<<:Fa@x^\n", Format::sparse6, "0 1 2 3 4 5 6: 0-1 0-2 1-2 5-6");
  check_reads("?\n", Format::graph6, ":");
  check_reads("Edge\n1 2\n2 3\n", Format::edge_list, "1 2 3: 1-2 2-3", "header");
}

TEST_CASE("a reader gives each graph of a file, and goes on after a bad one") {
  const ScratchFolder folder;
  GraphReader reader(folder.write("many", "A_\n\nBw\nD?\n@\n"));
  CHECK(reader.next().value().graph == complete(2));
  CHECK(reader.next().value().graph == complete(3));
  CHECK_THROWS_WITH(reader.next(), Contains("line 4"));
  CHECK(reader.next().value().index == 3);
  CHECK_FALSE(reader.next());
}

TEST_CASE("GML and GraphML give their nodes' names and weights") {
  check_reads(
      "Creator \"x\"\ngraph\n[\n node [ id 0 label \"caf&#233; [&quot;]\" weight 2.5 graphics [ x "
      "1 ] ]\n"
      " edge [ source 0 target 7 ]\n node [ id 7 label \"b\" weight 1 ]\n]\n",
      Format::gml, "café [\"]=2.5 b: café [\"]-b");
  check_reads("graph [ directed 1 node [ id 3 ] node [ id 1 ] edge [ source 1 target 3 ] ]",
              Format::gml, "3 1: 3-1", "direction");
  check_reads("graph [ node [ id 1 label \"a\" ] node [ id 2 label \"a\" ] ]", Format::gml,
              "1 2:", "ids");
  check_reads(
      R"(<?xml version="1.0"?><graphml><key id="d0" for="node" attr.name="weight"><default>3</default></key>
      <graph edgedefault="undirected"><node id="a&amp;b"><data key="d0">2.5</data></node><node id="c"/>
      <edge source="c" target="a&amp;b"/></graph></graphml>)",
      Format::graphml, "a&b=2.5 c=3: a&b-c");
  check_reads(R"(<graphml><key id="v_name" for="node" attr.name="name"/><graph>
      <node id="n0"><data key="v_name">Ann</data></node></graph></graphml>)",
              Format::graphml, "Ann:");
}

TEST_CASE("ids that are not UTF-8 get a warning") {
  check_reads("<graphml><graph><node id='caf\xe9'/></graph></graphml>", Format::graphml,
              "café:", "Windows-1252");
}

TEST_CASE("a clique instance gets a hint unless it is complemented") {
  const std::string_view text = "p edge 3 1\ne 1 2\n";
  CHECK_THAT(all_warnings(read_text(text, "a.clq")), Contains("--complement"));
  const GraphFile complement = read_text(text, "a.clq", {.complement = true});
  CHECK(sketch(complement) == "1 2 3: 1-3 2-3");
  CHECK(complement.warnings.empty());
}

TEST_CASE("line ends, byte-order marks and UTF-16 do not change a graph") {
  for (const std::string_view text :
       {"p edge 3 1\ne 1 3\n", "3 1\n3\n\n1\n", "3 1\n1 3 1\n", "a,b\nb,c\n", "BO\n",
        "%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 3\n",
        "graph [\nnode [ id 1 ]\n]\n", "<graphml>\n<graph><node id='1'/></graph></graphml>\n"}) {
    std::string crlf;
    std::string cr;
    std::string little;
    std::string big = "\xfe\xff";
    for (const char c : text) {
      crlf += c == '\n' ? "\r\n" : std::string(1, c);
      cr += c == '\n' ? '\r' : c;
      little += {c, '\0'};
      big += {'\0', c};
    }
    const std::string bare(text.substr(0, text.size() - 1));
    for (const std::string& variant :
         {crlf, cr, little, "\xff\xfe" + little, big, "\xef\xbb\xbf" + crlf, bare}) {
      INFO(variant);
      CHECK(sketch(read_text(variant)) == sketch(read_text(text)));
    }
  }
  CHECK(sketch(read_text("\xff\xfe\x3d\xd8\x00\xde,\0\xe9\0"sv)) == "😀 é: 😀-é");
}

}  // namespace thetaset::testing
