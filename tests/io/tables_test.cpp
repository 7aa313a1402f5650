// Tables of pairs, matrices, points and lists: each kind in several spellings, and its look-alikes.

#include <catch2/catch.hpp>

#include "reading.hpp"

namespace thetaset::testing {
namespace {

struct Reading {
  std::string_view content;
  /// The sketch of the graph, or words of the refusal.
  std::string_view expected;
  ReadOptions options = {};
  std::string_view name = "input";
};

void check_readings(std::initializer_list<Reading> readings) {
  for (const auto& [content, expected, options, name] : readings) {
    INFO(content);
    CHECK(refusal(content, name, options) == std::string("accepted as ").append(expected));
  }
}

void check_refusals(std::initializer_list<Reading> readings) {
  for (const auto& [content, expected, options, name] : readings) {
    INFO(content);
    CHECK_THAT(refusal(content, name, options),
               Catch::Contains(std::string(expected)) && !Catch::StartsWith("accepted"));
  }
}

ReadOptions cut(std::string_view cutoff) { return {.edge_if = parse_cutoff(cutoff)}; }
ReadOptions within(std::string_view radius) { return {.radius = parse_radius(radius)}; }

constexpr std::string_view kAbc = "a b c: a-b b-c";
constexpr std::string_view kAbcd = "a b c d: a-b b-c";
constexpr std::string_view kPath3 = "1 2 3: 1-2 2-3";
constexpr std::string_view kPath4 = "1 2 3 4: 1-2 2-3 3-4";

}  // namespace

TEST_CASE("the ends of a table's edges are found among its columns") {
  check_readings({
      {"id,exam1,exam2\n1,a,b\n2,b,c\n", kAbc},
      {"pair;gene_a;gene_b;r\np1;a;b;0,5\np2;b;c;0,7\n", kAbc},
      {"r,gene_b,gene_a\n0.5,a,b\n0.7,b,c\n", kAbc},
      {"\tx\ty\n0\ta\tb\n1\tb\tc\n", kAbc},
      {",Unnamed: 0,p,q\n0,4,a,b\n1,7,b,c\n", kAbc},
      {"\"p\" \"q\"\n\"4\" \"a\" \"b\"\n\"9\" \"b\" \"c\"\n", kAbc},
      {"  source target\n0 1 2\n1 2 3\n", kPath3},
      {",a,b\n,b,c\n", kAbc},
      {"0,1\na,b\nb,c\n", kAbc},
      {"student,course\na,b\nb,c\n", kAbc},
      {"item,other\na,b\nb,c\n", kAbc},
      {"first,second\ns1,s2\ns2,s3\ns3,s1\n", "s1 s2 s3: s1-s2 s1-s3 s2-s3"},
      {"gene1,gene2\ngene3,gene4\n", "gene1 gene2 gene3 gene4: gene1-gene2 gene3-gene4"},
      {"1 2 5\n2 3 1\n3 4 2\n4 5 3\n", "1 2 3 4 5: 1-2 2-3 3-4 4-5"},
      {"1 0 1\n2 0 5\n3 1 1\n4 1 2\n", "0 1 2 3 4: 0-1 0-2 1-3 1-4"},
      {"1 2 3\n2 3 4\n3 4 5\n", kPath4},
      {"u,v,kind\na,b,x\nb,c,y\n", kAbc},
      {"CHR_A BP_A SNP_A CHR_B BP_B SNP_B R2\n1 5 a 1 6 b 0.5\n1 6 b 1 7 c 0.4\n", kAbc},
      {"FID ID1 ID2 Kinship\nf a b 0.2\nf b c 0.1\n", kAbc},
      {"FID1 IID1 FID2 IID2 R\nf 1 g 1 0.2\nf 1 f 2 0.1\n", "f 1 g 1 f 2: f 1-g 1 f 1-f 2"},
      {"7,a,b\n9,b,c\n", kAbc, {.columns = {"2", "3"}}},
      {"n,p,z,q\n7,a,x,b\n9,b,x,c\n", kAbc, {.columns = {"P", "q"}}},
      {"s,t\n#a,b\nb,#c\n", "#a b #c: #a-b b-#c", {.columns = {"s", "t"}}},
      {"a,b\n#a,c\nb,c\n", kAbc},
  });
}

TEST_CASE("a table with two readings is refused, with the flag for each") {
  check_refusals({
      {"1,a,b\n2,b,c\n3,a,c\n", "--columns 1,2 or --columns 2,3"},
      {"0 4 2\n1 2 7\n2 7 9\n3 4 9\n", "--columns 2,3"},
      {"e1,1,2\ne2,2,3\ne3,1,3\n", "--columns 2,3"},
      {"F a F b 0.5\nF a G c 0.1\nF b G c 0.2\n", "--columns 2,4"},
      {"a a b b 0.5\nb b c c 0.1\n", "--columns"},
      {"Old Mill New Road\nNew Road High Gate\n", "--columns"},
      {"a b {}\nb New York {}\n", "labels that hold blanks"},
      {"a,b,c\na,c,d\nb,d,e\n", "--format adjacency"},
      {"x,y\n0,0\n5,0\n5,7\n", "--radius"},
      {"name,lat,lon\nA,51,7\nB,52,8\n", "--radius"},
      {"0.5 1.5\n2.5 1.25\n3 4\n", "--radius"},
      {"A 1 2\nB 3 4\nC 5 6\n", "--radius"},
      {"name,weight\na,1\nb,2\n", "names no vertices"},
      {"2023,2024\na,b\nb,c\n", "--header"},
      {"source,target\n#a,b\nb,c\n", "may be a comment, or an edge"},
      {"source,target\n#a,#b\n#b,#c\n", "may be a comment, or an edge"},
      {"[[0, 0, 1, 2], [1, 2, 2, 3]]", "each column may be an edge"},
      {"h -1 -2 0\n3 1 0\n5 2 0\n", "MaxSAT"},
      {"-1 -2 0\n-2 -3 0\n", "MaxSAT"},
      {"0 1 2\n1 0 3\n2 3 0\n", "--format matrix or --format edge-list"},
      {",a,b,c,Remarks\na,0,2,0,seen\nb,2,0,3,\nc,0,3,0,\n", "does not fit"},
      {"c,b,a,\n0,2,0,a\n3,0,2,b\n0,3,0,c\n", "does not fit"},
      {"0 1 0 1\n1 0 0 0\n0 0 0 1\n", "not a square one"},
      {"{0: [1, 2], 1: [0], 2: [0]}", "a dictionary"},
      {"p,q\na,b\n", "no column 'r'", {.columns = {"p", "r"}}},
      {"a,b\nb,c\n", "two ends", {.columns = {"1"}}},
      {"p edge 2 1\ne 1 2\n", "--edge-if has no effect", cut("3>1")},
      {"4 2\n1 2 1\n2 3 -1\n", "--edge-if has no effect", cut("3>0")},
      {"a,b\n", "--weight-attribute has no effect", {.weight_attribute = "w"}},
  });
}

TEST_CASE("columns that group, time or describe items are not taken for the ends") {
  check_refusals({
      {"year,home,away\n2020,1,2\n2020,2,3\n2021,3,4\n2021,1,4\n", "--columns 2,3"},
      {"20 1 2\n20 2 3\n40 3 4\n40 1 4\n60 1 3\n", "--columns 2,3"},
      {"family,person,relative\nF1,a,b\nF1,a,c\nF2,d,e\nF2,d,f\n", "--columns 2,3"},
      {"FID IID FID IID r\n1 1 1 2 0.5\n1 2 2 3 0.3\n", "--columns 2,4"},
      {"fam1,ind1,fam2,ind2\n1,1,1,2\n1,2,2,3\n", "--columns 2,4"},
      {"id,g1,g2,g3\ns1,5,3,9\ns2,4,3,7\ns3,8,1,2\ns4,5,6,7\ns5,2,2,2\n", "--columns"},
      {"person1,person2,from,to\nx,y,2001,2005\ny,z,2002,2007\n", "--columns 1,2 or --columns 3,4"},
      {"name,start,end\nx,1,5\ny,2,7\nz,6,9\n", "intervals"},
      {"talk,from,to\nx,09:00,10:00\ny,09:30,11:00\n", "intervals"},
      {"from,to\n2024-01-01,2024-01-09\n2024-01-05,2024-02-01\n", "intervals"},
      {"chr1\t100\t200\nchr1\t150\t300\nchr2\t100\t250\nchr2\t400\t500\n", "intervals"},
      {"name,age,city\nAnn,31,Bonn\nBob,45,Ulm\nCy,31,Ulm\n", "describe one item"},
      {"node,neighbors\na,\"b,c\"\nb,a\nc,a\n", "line 2: the cell 'b,c' seems to list"},
      {"source,target\n1,\"[2, 3]\"\n2,[1]\n3,[1]\n", "seems to list"},
      {"id,label\n1,a\n2,b\n3,c\n4,d\n5,e\n6,f\nsource,target\n1,2\n",
       "line 8: 'source,target' seems to head"},
      {"NAME: t\nTYPE: TSP\nNODE_COORD_SECTION\n1 10 20\n2 30 40\nEOF\n", "TSPLIB"},
  });
  check_readings({
      {"id,from,to\n7,1,2\n8,2,3\n9,3,4\n", kPath4},
      {"start,end\n1,2\n2,3\n3,4\n", kPath4},
      {"name,start,end\nx,1,2\ny,2,3\nz,3,4\n", kPath4, {.columns = {"start", "end"}}},
      {"FID1 FID2 ID1 ID2\nf f a b\nf f b c\n", kAbc},
      {"0 1 2\n0 2 3\n0 3 4\n0 4 1\n", "0 1 2 3 4: 0-1 0-2 0-3 0-4"},
      {"7 1 1\n7 2 1\n8 1 2\n8 2 2\n", "1 2 7 8: 1-7 1-8 2-7 2-8"},
      {"Paris\tParis, Texas\nRome\tParis\n",
       "Paris Paris, Texas Rome: Paris-Paris, Texas Paris-Rome"},
      {"p,q,clash\na,b,True\nb,c,True\n", kAbc},
      {"sp|1 sp|2\nsp|1 sp|3\n", "sp|1 sp|2 sp|3: sp|1-sp|2 sp|1-sp|3"},
      {"x|1 x|2\nx|2 x|3\n", "x|1 x|2 x|3: x|1-x|2 x|2-x|3"},
      {"1|Ann Lee|5\n2|Ann Lee|7\n", "1 Ann Lee 2: 1-Ann Lee Ann Lee-2"},
  });
}

TEST_CASE("raw data, parts of matrices and program text are no edge lists") {
  check_refusals({
      {"age,height,income\n31,170,50\n45,180,70\n22,165,30\n52,175,66\n", "describe one item"},
      {",name\n0,a\n1,b\n2,c\n", "describe one item"},
      {"0 2 1 1 0 2\n2 1 0 2 1 1\n1 0 2 0 2 0\n2 2 1 0 0 1\n", "no two columns stand out"},
      {"0 5 7 9 3\n5 0 2 4 8\n7 2 0 6 1\n", "is not square"},
      {"F a 1 .9 0\nF b .9 1 .1\nG c 0 .1 1\n", "is not square"},
      {",a,b,c,d\n", "all that the file holds"},
      {"edge(1,2).\nedge(2,3).\n", "brackets"},
      {"edges:\n  - [1, 2]\n  - [2, 3]\n", "brackets"},
      {"// made today\n{\"nodes\": [], \"links\": []}\n", "JSON"},
      {"/* made today */\n{\"nodes\": [], \"links\": []}\n", "JSON"},
      {"version https://git-lfs.github.com/spec/v1\noid sha256:4d\nsize 12\n", "Git LFS"},
  });
  check_readings(
      {{"1 2 1 1600000000\n2 3 5 1600000007\n3 4 2 1600000009\n4 3 5 1600000011\n", kPath4},
       {"1 2 9 0.5\n2 3 7 0.2\n3 4 8 0.1\n4 3 6 0.7\n", kPath4},
       {"1 2 0 1 0 0\n2 3 0 1 0 0\n3 4 1 1 0 0\n", kPath4},
       {"// two edges\na b\nb c\n", kAbc}});
}

TEST_CASE("a cut-off is not put on a column that may be shifted") {
  check_refusals(
      {{"p q deg kin ibs\na b 1 0.3 0.0\nb c   0.01 0.5\n", "line 3: the header has 5 words",
        cut("kin>0.1")},
       {"p q n snps kin ibs\na b 9 0.3 0.0\nb c 9 0.01 0.5\n", "line 2: the header has 6 words",
        cut("kin>0.1")},
       {"p,q,r\na,b,0,95\nb,c,0,5\n", "line 2: the header has 3 columns", cut("r>0.8")}});
  check_readings(
      {{"p q r note\na b 1 old\nb c 1\n", kAbc, {.lenient = true, .edge_if = Cutoff{"r"}}}});
  CHECK_THAT(all_warnings(read_text("a,b,0,95\n", "input", cut("3>0.8"))),
             Catch::Contains("no row passes"));
  CHECK(all_warnings(read_text("a,b,1\n", "input", cut("3>0.8"))).find("no row passes") ==
        std::string::npos);
}

TEST_CASE("the header of each joined file is skipped") {
  check_readings({{"  IID1 IID2 K\n a b 1\n IID1   IID2 K\n b c 2\n", kAbc},
                  {"#IID1\tIID2\tK\na\tb\t1\n#IID1\tIID2\tK\nb\tc\t2\n",
                   kAbc,
                   {.columns = {"IID1", "IID2"}}}});
}

TEST_CASE("numbers that may label a matrix are settled by an option") {
  const std::string_view text = "0,11,25,39\n11,0,1,0\n25,1,0,1\n39,0,1,0\n";
  check_refusals({{text, "--header if they are labels"}});
  check_readings({{text, "11 25 39: 11-25 25-39", {.header = true}},
                  {text, "1 2 3 4: 1-2 1-3 1-4 2-3 3-4", {.header = false}}});
}

TEST_CASE("distances are not taken for points, and no point is lost unnoticed") {
  check_refusals(
      {{"0 1 5\n1 0 4\n5 4 0\n", "--edge-if 'value<=R'", within("2")},
       {"a b 0.5\nb c 7\na c 1\n", "--edge-if '3<=R'", within("2")},
       {"x,y\n#DIV/0!,0\n1,1\n", "line 2: #DIV/0! is a spreadsheet's error", within("2")}});
  CHECK_THAT(all_warnings(read_text("name,x,y\na,0,0\n#2,1,1\n", "input", within("2"))),
             Catch::Contains("line 3: this line was read as a comment"));
  CHECK_THAT(all_warnings(read_text("11 0 0\n25 0 1\n39 5 5\n", "input", within("2"))),
             Catch::Contains("from the columns 1, 2, 3"));
}

TEST_CASE("the frame of a printed table is no row") {
  for (const char* text :
       {"| p | q |\n|:--|--:|\n| a | b |\n| b | c |\n",
        " p | q \n---+---\n a | b\n b | c\n(2 rows)\n",
        "+---+---+\n| p | q |\n+---+---+\n| a | b |\n| b | c |\n+---+---+\n",
        "p    q\n---  ---\na    b\nb    c\n", "Clashes\n=======\na -- b\nb -- c\n",
        "  a b c\n-------\na 0 1 0\nb 1 0 1\nc 0 1 0\n",
        "     [,1] [,2]\n[1,] \"a\"  \"b\"\n[2,] \"b\"  \"c\"\n",
        "     from to\n[1,]    a  b\n[2,]    b  c\n"}) {
    check_readings({{text, kAbc}});
  }
  check_readings({{"| x | y |\n|---|---|\n| 0 | 0 |\n| 3 | 4 |\n| 6 | 8 |\n", kPath3, within("5")},
                  {"     [,1] [,2] [,3]\n[1,] 0 1 0\n[2,] 1 0 1\n[3,] 0 1 0\n", kPath3}});
  check_refusals(
      {{"     [,1] [,2]\n[1,] 0 1\n[2,] 1 0\n[3,] 0 1\n     [,3]\n[1,] 0\n[2,] 1\n[3,] 0\n",
        "line 5: R printed this matrix in parts"}});
}

TEST_CASE("a cut-off keeps every item as a vertex") {
  check_readings({
      {"a,b,0.5\nb,c,0.3\nc,d,0.29\n", kAbcd, cut("3>=0.3")},
      {"p,q,r\na,b,1\nb,c,2\nc,d,3\n", kAbcd, cut("r < 3")},
      {"p;q;r\na;b;0,2\nb;c;0,25\nc;d;NA\n", kAbcd, cut("R<=0.25")},
      {"# p q r\na b 1e-400\nb c 1e-9\nd d 0\n", kAbcd, cut("r<1e-5")},
      {"Var1,Var2,value\na,b,1\nb,c,1\na,d,0\n", kAbcd, cut("value>0")},
      {"i,j,value\n0,1,2\n1,0,3\n2,3,0\n", "0 1 2 3: 0-1", cut("value>2")},
      {"i,j,abs\n1,2,0.5\n2,3,0.9\n1,3,0.1\n", kPath3, cut("abs>0.4")},
      {"9 1 0\n1 2 5\n", "1 2 9: 1-2", cut("3>0")},
      {"%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n2 1 -.9\n3 2 .8\n3 1 .1\n", kPath3,
       cut("abs>0.5")},
  });
  check_refusals({{"p,q,r\na,b,1\nb,c,high\n", "line 3: expected a number in column 3", cut("r>0")},
                  {"p,q,r\na,b,1\nb,c,d,2\n", "line 3: the header has 3 columns", cut("r>0")},
                  {"1,2,-0.9\n2,3,0.9\n1,3,0.1\n", "no column 'abs'", cut("abs>0.4")},
                  {"1,2,3\n2,5,4\n", "holds an end", cut("2>0")}});
  for (const char* text : {"r", "r=1", ">1", "r>", "r>nan", "r=>1x"}) {
    CHECK_THROWS_AS(parse_cutoff(text), InputError);
  }
  CHECK(to_string(parse_cutoff(" PI_HAT >= 0.1875")) == "PI_HAT>=0.1875");
}

TEST_CASE("a table may name isolated items") {
  check_readings({
      {"a,b\nb,c\nd,NA\n", kAbcd},
      {"a\tb\nb\tc\nd\tNone\n", kAbcd},
      {"a,b\nb,c\nc,\nd,\n", kAbcd},
      {"a\nb\nc\nd\na,b\nb,c\n", kAbcd},
      {"1\n2\n3\n4\n1 2\n2 3\n", "1 2 3 4: 1-2 2-3"},
      {"Emma\nBo\nAl\nEmma Bo\n", "Emma Bo Al: Emma-Bo"},
      {"AO,NA\nNA,ZA\n", "AO NA ZA: AO-NA NA-ZA"},
      {"a,\"NA\"\n", "a NA: a-NA"},
      {"a,b\nb,c\nd,\n", kAbcd, {.lenient = true}},
  });
  check_refusals({{"a,b\nb,\nb,c\nd,\n", "line 2: an edge needs two ends"},
                  {"a,b\nb,c\nEnd of table,\nPage 1,\n", "line 3: an edge needs two ends"},
                  {"a,b\nNA,c\nb,c\n", "line 2: an edge needs two ends"}});
}

TEST_CASE("pairs are read as programs print them") {
  for (const char* text :
       {"(1, 2)\n(2, 3)\n", "(1,2),\n(2,3),\n", "[[1, 2], [2, 3]]",
        "[\n [\n 1,\n 2\n ],\n [2, 3]\n]\n", "edges = [(1, 2),\n  # a note\n  (2, 3)]\n",
        "{(1, 2), (2, 3)}", "{{1,2},{2,3}}", "(1, 2), (2, 3)", "[[1 2]\n [2 3]]\n",
        "array([[1, 2],\n [2, 3]], dtype=int32)", "EdgeView([(1, 2), (2, 3)])",
        "[(np.int64(1), np.int64(2)), (2, 3)]", "[(1, 2, {'weight': 3, 'c': 1}), (2, 3, {})]",
        "1 -- 2\n2 -- 3\n", "1->2;\n2->3;\n", "1 - 2\n2 - 3\n", "1\t<->\t2\n2\t<->\t3\n"}) {
    check_readings({{text, kPath3}});
  }
  check_readings({
      {"[('a', \"b\"), ('b', 'c')]", kAbc},
      {"[[\"a, b\", \"c\"]]", "a, b c: a, b-c"},
      {"New York -- Boston\nBoston -- Los Angeles\n",
       "New York Boston Los Angeles: New York-Boston Boston-Los Angeles"},
      {"(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0) (0, 1) (1, 1): (0, 0)-(0, 1) (0, 1)-(1, 1)"},
      {"(0, 0) (0, 1)\n(0, 1) (1, 1)\n", "(0, 0) (0, 1) (1, 1): (0, 0)-(0, 1) (0, 1)-(1, 1)"},
      {"[((0, 0), (0, 1))]", "(0, 0) (0, 1): (0, 0)-(0, 1)"},
      {"(a) (b)\n(b) (c)\n", "(a) (b) (c): (a)-(b) (b)-(c)"},
      {"a--1,b\nb,a--2\n", "a--1 b a--2: a--1-b b-a--2"},
  });
  check_refusals({{"[(1, 2), (2, 3", "never closed"},
                  {"[[1, 2], ..., [5, 6]]", "not printed"},
                  {"a -- b -- c\nc -- d\n", "more than one label"},
                  {"a -- b 0.5\nb -- c 2\n", "more than one label"}});
}

TEST_CASE("a matrix is read square or triangular, with or without labels") {
  for (const char* text :
       {"0 1 0\n1 0 1\n0 1 0\n", "0,1,0\n0,0,1\n0,0,0\n", "1;1;0\n1;1;1\n0;1;1",
        "3\n0 1 0\n1 0 1\n0 1 0\n", "0\n1 0\n0 1 0\n", "0 1 0\n0 1\n0\n",
        "[[0. 1. 0.]\n [1. 0.\n  1.]\n [0. 1. 0.]]", "[0 1 0; 1 0 1; 0 1 0]",
        "[0, 1, 0]\n[1, 0, 1]\n[0, 1, 0]\n", ",1,0\n,,1\n,,\n", ",1,0\n1,,1\n0,1,\n",
        "FALSE TRUE FALSE\nTRUE FALSE TRUE\nFALSE TRUE FALSE\n",
        ",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n",
        "\"V1\" \"V2\" \"V3\"\n\"1\" 0 1 0\n\"2\" 1 0 1\n\"3\" 0 1 0\n",
        "My matrix\n0 1 0\n1 0 1\n0 1 0\n"}) {
    check_readings({{text, kPath3}});
  }
  for (const char* text :
       {",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "\ta\tb\tc\na\t0\t1\t0\nb\t1\t0\t1\nc\t0\t1\t0\n",
        "  a b c\na 0 2 0\nb 2 0 5\nc 0 5 0\n", "id,a,b,c\na,-,1,0\nb,1,-,1\nc,0,1,-\n",
        "a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "a 0 1 0\nb 1 0 1\nc 0 1 0\n",
        ",a,b,c\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", ",a,b,c\na,,,\nb,1,,\nc,0,1,\n",
        "3\na\nb 1\nc 0 1\n", "a 1 0\nb 1\nc\n"}) {
    check_readings({{text, kAbc}});
  }
  check_readings({
      {"0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0 1 2: 0-1 1-2"},
      {"1\n0 1\n0 0 1\n1 0 0 0\n", "1 2 3 4 5: 1-2 1-5 2-3 3-4"},
      {"1 -0.9 0.1\n-0.9 1 0.8\n0.1 0.8 1\n", kPath3, cut("abs>=0.8")},
      {"0 1 9\n0 0 2\n0 0 0\n", kPath3, cut("value<5")},
      {";a;b;c\na;1;0,9;NA\nb;0,9;1;0,8\nc;NA;0,8;1\n", kAbc, cut("value>0.5")},
      {",A,B,C\na,1,\u22120.9,0\nb,\u22120.9,1,0.8\nc,0,0.8,1\n", kAbc, cut("abs>0.5")},
      {"  a b c\nb 1\nc 5 1\nd 6 6 7\n", kAbcd, cut("value<2")},
      {"  1 2 3\n2 1\n3 5 1\n4 6 6 1\n", kPath4, cut("value<2")},
      {"1.01\n0.99 0.98\n0.01 0.25 1.02\n", kPath3, cut("value>0.1")},
      {"0 1\n1 0\n", "1 2: 1-2", {.format = Format::matrix}},
      {"0\n", "1:", {.format = Format::matrix}},
  });
  check_refusals({
      {"1 0.5 0.2\n0.5 1 0.1\n0.2 0.1 1\n", "--edge-if"},
      {",a,b,c\na,0,1,0\nb,1,0,1\n", "3 columns and 2 rows"},
      {",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1", "line 4: this row of the matrix should have 3"},
      {",a,b,c\nb,1,0,1\na,0,1,0\nc,0,1,0\n", "in the same order"},
      {",x,y,z\na,0,1,0\nb,1,0,1\nc,0,1,1\n", "in the same order"},
      {",a,A,b\nA,0,0,1\na,0,0,0\nb,0,1,0\n", "in different orders"},
      {",a,b,c\na,no,yes,no\nb,yes,no,yes\nc,no,yes,no\n", "not of plain numbers"},
      {",a,b,c\na,1,.85**,.10\nb,.85**,1,-.9*\nc,.10,-.9*,1\n", "not of plain numbers",
       cut("abs>0.8")},
      {"F T F\nT F T\nF T F\n", "not of plain numbers"},
      {",a,b\na,0,1\nb,x,0\n", "line 3: expected an entry", {.format = Format::matrix}},
      {"0 1 0\n1 0 1\n0 1 0\n",
       "'value' or 'abs'",
       {.format = Format::matrix, .edge_if = Cutoff{"r"}}},
  });
}

TEST_CASE("points within the radius are joined") {
  for (const char* text : {"0 0\n3 4\n6 8\n", "x,y\n0,0\n3,4\n6,8\n",
                           "0,1\n0.0,0.0\n3.0,4.0\n6.0,8.0\n", "1 0 0\n2 3 4\n3 6 8\n",
                           "[(0, 0), (3, 4), (6, 8)]", "0\n5\n10\n", "0,5 0,5\n3,5 4,5\n6,5 8,5\n",
                           "3\n0 0\n3 4\n6 8\n", "size,x,y,z\n90,0,0,0\n7,0,3,4\n50,0,6,8\n"}) {
    check_readings({{text, kPath3, within("5")}});
  }
  check_readings({
      {"name;x;y\na;0,1;0\nb;0,4;0\nc;0,7;0\nd;1,0001;0\n", kAbcd, within("0.3")},
      {"id,x,y,weight\na,0,0,2\nb,0,1,3\n", "a=2 b=3: a-b", within("1")},
      {"p q r s\na 9 0 0\nb 1 0 1\nc 5 0 2\n", kAbc, {.columns = {"r", "s"}, .radius = Radius{1}}},
      // A degree of longitude at 60° north is 55.6 km.
      {"city,Latitude,Longitude\na,60,179\nb,60,-180\nc,60,-179\nd,61,-179\n", kAbcd,
       within("56km")},
      {"a,179,60\nb,180,60\nc,-179,60\nd,-179,61\n", kAbcd, within("56000m")},
  });
  check_refusals({{"0,0\n1,NA\n2,2\n", "line 2: expected a coordinate", within("1")},
                  {"10,100\n11,101\n", "line 1: longitude 10 and latitude 100", within("1km")},
                  {"name,u,v,people\na,0,0,9\nb,1,1,7\n", "--columns", within("1")},
                  {"0 0\n1 1\n", "--radius", {.format = Format::points}}});
  for (const char* text : {"", "-1", "5 miles", "inf", "km"})
    CHECK_THROWS_AS(parse_radius(text), InputError);
}

TEST_CASE("adjacency lists, SIF and TGF are told from edge lists") {
  for (const char* text :
       {"a b\nb a c\nc b\nd\n", "a,b\nb,c\nc\nd\n", "a: b\nb: a, c\nc: b\nd:\n",
        "a: [b]\nb: [c]\nd: []\n", "#x\n# GMT Mon\n# \na 1\nb {}\nb 1\nc {'weight': 2}\nc 0\nd 0\n",
        "# a\nb\n# b\nc\n# d\n", "a pp b\nb pd c\nd\n",
        "a\tinteracts with\tb\nb\tinteracts with\tc\nd\n",
        "1 a\n2 b\n3 c\n4 d\n#\n1 2 knows\n2 3\n", "a\nb\nc\nd\n#\na b\nb c\n"}) {
    check_readings({{text, kAbcd}});
  }
  check_readings({
      {"0 1 2\n1 0 2\n2 0 1\n", "0 1 2: 0-1 0-2 1-2", {.format = Format::adjacency}},
      {"0 1 3\n1 0 2\n2 1 3\n3 0 2\n", "0 1 2 3: 0-1 0-3 1-2 2-3"},
      {"b a c\n", "b a c: b-a b-c", {}, "input.adjlist"},
      {"b pp a c\n", "b a c: b-a b-c"},
      {"a binds b\nb binds c\n", kAbc},
      {"1 2\n2 3\n3 1\n#\n1 2\n", "1 2 3: 1-2 1-3 2-3"},
      {"a b\nb c\n", kAbc, {}, "input.net"},
  });
  check_refusals({{"#x\n# GMT Mon\n# \nNew York Rome\nRome\n", "labels hold blanks"},
                  {"0 1 2\n1 3\n2 3 1\n3 0\n", "--format adjacency"},
                  {"a pp b\nb pp\n", "line 2", {.format = Format::sif}},
                  {"1 a\n2 b\n#\n1 3\n", "line 4: an edge ends at '3'", {}, "input.tgf"}});
}

TEST_CASE("DOT, Pajek and JSON give their nodes' names and weights") {
  for (const char* text :
       {"graph { a -- b -- c; d }",
        "/* x */ strict Digraph \"my graph\"\n{ rankdir=LR // y\n a:p -> b [w=1]; \"b\" -> c; d; }",
        "graph G { node [shape=box]; a; b -- {a c}; subgraph s { d [label=<<b>x</b>>] } }",
        "graph { 0 [name=a]; 1 [name=b]; 2 [label=c]; 3 [name=\"d\"]; 1 -- 0; 2 -- 1 }",
        "*Vertices 4\n1 \"a\" 0.1 0.2\n2 b\n3 c\n4 d\n*Arcs\n*Edges\n1 2 1\n2 3\n",
        ("% x\n*Network n\n*vertices 4\n1 a\n2 b\n3 c\n4 d\n*Edgeslist\n2 1 3\n"
         "*Vector v\n*Vertices 4\n1\n"),
        "*Vertices 4\n1 a\n2 b\n3 c\n4 d\n*Matrix\n0 1 0 0\n0 0 1 0\n0 0 0 0\n0 0 0 0\n",
        R"({"nodes": [{"id": "a"}, {"id": "b", "x": NaN}, {"id": "c"}, {"id": "d"}],
            "edges": [{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]})",
        R"({"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}, {"name": "d"}],
            "links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}]})"}) {
    check_readings({{text, kAbcd}});
  }
  check_readings({
      {"graph { a [weight=1e-05]; { node [weight=2]; b } c; a -- b [weight=7] }",
       "a=0.00001 b=2 c: a-b"},
      {"*Vertices 3 1\n*Matrix\n0 1\n", "1 2 3: 1-3"},
      {R"([{"source": "a", "target": "b"}, {"source": "b", "target": "c"}])", kAbc},
      {R"({"nodes": [{"id": 1, "cost": 3}], "links": []})", "1=3:", {.weight_attribute = "cost"}},
      {"graph { a [Cost=3] }", "a=3:", {.weight_attribute = "Cost"}},
      {"*Vertices 1\n1 a 0 0 ellipse cost 3\n", "a=3:", {.weight_attribute = "cost"}},
  });
  check_refusals({
      {"graph {\na -- b\n", "cut short"},
      {"graph { a }\ngraph { b }", "line 2: more follows"},
      {"graph { a-b -- c }", "quote names"},
      {"*Vertices 2\n*Edges\n1 3\n", "line 3: vertex 3 does not exist"},
      {"{\"nodes\": [],\n\"links\": [", "line 2: the JSON is cut short"},
      {R"({"a": ["b"]})", "node-link"},
      {R"({"nodes": [{"id": 1}], "links": [{"source": 1, "target": 0}]})", "an edge ends at '0'"},
      {R"({"nodes": [{"id": 1, "weight": NaN}], "links": []})", "expected a vertex weight"},
      {"graph [ node [ id 1 cost 2 ] ]",
       "name one that they have: 'cost'",
       {.weight_attribute = "price"}},
  });
  CHECK_THAT(all_warnings(read_text("graph [ node [ id 1 x 4 cost 2 ] ]")),
             Catch::Contains("numbers in 'cost';"));
}

TEST_CASE("nesting past the limit is refused") {
  const std::string lists(100'000, '[');
  for (const std::string& text : {lists, "{\"nodes\": " + lists, "graph [ a " + lists,
                                  std::string(100'000, '{').insert(0, "graph ")}) {
    CHECK_THAT(refusal<ResourceError>(text), Catch::Contains("limit of 100"));
  }
}

TEST_CASE("an SDP is read only if it is a theta problem") {
  const std::string trace =
      "2 =m\n1\n(2)\n{1, 0}\n0 1 1 1 4\n0 1 2 2 9\n1 1 1 1 1\n1 1 2 2 1\n2 1 1 2 .5\n";
  const std::string signs =
      "4\n1\n3\n1 1 1 1\n0 1 1 1 .5\n0 1 1 3 .25\n0 1 2 2 .5\n0 1 2 3 .25\n1 1 1 1 1\n2 1 2 2 1\n"
      "3 1 3 3 1\n4 1 1 1 1\n4 1 1 2 1\n4 1 1 3 1\n4 1 2 2 1\n4 1 2 3 1\n";
  check_readings({{trace + "0 1 1 2 6\n", "1=4 2=9: 1-2"}, {signs + "4 1 3 3 1\n", "1 2: 1-2"}});
  check_refusals({{trace, "no theta problem"},
                  {trace + "0 1 1 2 5\n", "no theta problem"},
                  {signs, "constraint 4"},
                  {"2\n1\n2\n1 1\n0 1 1 1 .25\n0 1 1 2 -.25\n0 1 2 2 .25\n1 1 1 1 1\n2 1 2 2 1\n",
                   "no theta problem"}});
}

TEST_CASE("sorted labels make the order of the rows irrelevant") {
  const ReadOptions sorted{.sort_labels = true};
  check_readings({{"c,b\nb,a\n", kAbc, sorted},
                  {"graph { 10 [weight=2]; 9 -- 10; -1 }", "-1 9 10=2: 9-10", sorted}});
  const ScratchFolder folder;
  check_refusals({{"b,a\n",
                   "put a label beside each",
                   {.weights = folder.write("w", "1\n2\n"), .sort_labels = true}}});
}

}  // namespace thetaset::testing
