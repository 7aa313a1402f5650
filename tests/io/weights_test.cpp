#include <catch2/catch.hpp>

#include "reading.hpp"

namespace thetaset::testing {
namespace {

std::string with_weights_file(std::string_view graph, std::string_view weights) {
  const ScratchFolder folder;
  return refusal(graph, "input", {.weights = folder.write("weights", weights)});
}

}  // namespace

TEST_CASE("a weights file is read in vertex order or by label") {
  for (const char* weights :
       {"2.5\n1\n-4\n", "weight\r\n2.5\r\n+1\r\n-4e0", "# note\n3 -4\n1 2.5\n2 1\n",
        "id,w\n1,2.5\n2,1\n3,-4\n", "Weights;\nid;w\n1;2,5\n2;1\n3;-4\n", "1\t2,5\n2\t1\n3\t-4\n",
        "2,5\n1\n-4\n", "weight,vertex\n2.5,1\n1,2\n-4,3\n", "1.0,2.5\n2.0,1.0\n3.0,-4.0\n",
        "Vertex weights\n2.5\n1\n-4\n", "Id,Label,Weight\n1,x,2.5\n2,y,1\n3,z,-4\n"}) {
    INFO(weights);
    CHECK(with_weights_file("p edge 3 0\n", weights) == "accepted as 1=2.5 2 3=-4:");
  }
  CHECK(with_weights_file("\"a, b\",c d\n", "name,size\nc d,3\n\"a, b\",2\n") ==
        "accepted as a, b=2 c d=3: a, b-c d");
}

TEST_CASE("marks for thousands are read where the file settles what they mean") {
  for (const char* weights :
       {"1,\"1,250\"\n2,\"1,000,000\"\n3,0.5\n", "1;1.250\n2;1.000.000\n3;0,5\n",
        "1\t1 250\n2\t1'000'000\n3\t0.5\n", "1;1,250\n2;10,00,000\n3;0.5\n",
        "id;w\n1;1.250,00\n2;1\u00a0000\u00a0000\n3;0,500\n"}) {
    INFO(weights);
    CHECK(with_weights_file("p edge 3 0\n", weights) == "accepted as 1=1250 2=1000000 3=0.5:");
  }
  CHECK(with_weights_file("p edge 2 0\n", "1;1,250\n2;3\n") == "accepted as 1=1.25 2=3:");
  CHECK(with_weights_file("p edge 2 0\n", "1,1.250\n2,3\n") == "accepted as 1=1.25 2=3:");
  CHECK_THAT(with_weights_file("p edge 2 0\n", "1,\"1,250\"\n2,3\n"), Catch::Contains("thousands"));
}

TEST_CASE("a new label is an isolated vertex only where the graph does not list its vertices") {
  CHECK(with_weights_file("a,b\n", "c,3\na,1\nb,2\n") == "accepted as a b=2 c=3: a-b");
  CHECK(with_weights_file("1,3\n", "1,1\n2,5\n3,1\n") == "accepted as 1 2=5 3: 1-3");
  CHECK(with_weights_file("a,b\n", "name,0\na,1\nb,2\n") == "accepted as a b=2: a-b");
  CHECK(with_weights_file("a,b\n", "price,name\n1,a\n2,b\n") == "accepted as a b=2: a-b");
  CHECK(with_weights_file("a,b\n", "name,price,note\na,1,old\nb,2,\n") == "accepted as a b=2: a-b");
  CHECK_THAT(with_weights_file("a,b\n", "a,1\nb,2\nTotal,3\n"),
             Catch::Contains("no vertex 'Total'"));
  CHECK_THAT(with_weights_file("a,b\n", "site,2024\na,1\nb,2\n"),
             Catch::Contains("may be a header"));
  CHECK_THAT(with_weights_file("graph { a }", "a,1\nb,2\n"), Catch::Contains("no vertex 'b'"));
}

TEST_CASE("--weight-attribute names a column of a weights file") {
  const ScratchFolder folder;
  const ReadOptions options{.weights = folder.write("weights", "id,weight,cost\na,1,5\nb,2,6\n"),
                            .weight_attribute = "cost"};
  CHECK(sketch(read_text("a,b\n", "input", options)) == "a=5 b=6: a-b");
}

TEST_CASE("a weight too large for every integer to be exact draws a warning") {
  CHECK_THAT(all_warnings(read_text("p edge 1 0\nn 1 9007199254740993\n")),
             Catch::Contains("2^53"));
  CHECK(all_warnings(read_text("p edge 1 0\nn 1 9007199254740991\n")).empty());
}

TEST_CASE("a label that only looks like the graph's is refused as such") {
  CHECK_THAT(with_weights_file("b,caf\u00e9\n", "b,1\ncafe\u0301,2\n"),
             Catch::Contains("line 2") && Catch::Contains("accents are stored differently"));
}

TEST_CASE("a faulty weights file is refused with its line") {
  for (const auto& [weights, message] : std::initializer_list<std::pair<const char*, const char*>>{
           {"1\n2\n", "weights: vertex '3' has no weight"},
           {"1 5\n3 5\n", "weights: vertex '2' has no weight"},
           {"1\n2\n3\n4\n", "weights: line 4: there are more weights"},
           {"nan\n2\n3\n", "weights: line 1: expected a vertex weight"},
           {"1\ninf\n3\n", "weights: line 2: expected a vertex weight"},
           {"0 1\n1 1\n2 1\n", "weights: line 1: the graph has no vertex '0'"},
           {"1 1\n1 2\n3 1\n", "weights: line 2: vertex '1' already has"},
           {"vertex,weight\n1,\n2,\n3,\n", "weights: line 1: the only column with values"},
           {"1,2,5\n2,1\n3,1\n", "weights: line 1: expected a label and a weight"},
           {"1\t1,200\n2\t5\n3\t7\n", "weights: line 1: the comma in '1,200'"}}) {
    INFO(weights);
    CHECK_THAT(with_weights_file("p edge 3 0\n", weights), Catch::Contains(message));
  }
}

TEST_CASE("--unweighted drops the weights of the file") {
  CHECK(sketch(read_text("p edge 1 0\nn 1 5\n", "input", {.unweighted = true})) == "1:");
}

}  // namespace thetaset::testing
