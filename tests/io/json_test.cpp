#include "thetaset/json.hpp"

#include <catch2/catch.hpp>
#include <cfenv>
#include <cmath>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "arithmetic/random.hpp"
#include "helpers/graphs.hpp"
#include "helpers/host_float_mode.hpp"
#include "reading.hpp"

namespace thetaset::testing {
namespace {

// Rounded down, a number is at least `bound` only if it was so exactly; and likewise up.
double parsed_with_rounding(const std::string& text, int direction) {
  std::fesetround(direction);
  const double value = std::strtod(text.c_str(), nullptr);
  std::fesetround(FE_TONEAREST);
  return value;
}

}  // namespace

TEST_CASE("the text of a bound is itself a bound, and reads back") {
  Random random(1);
  for (int trial = 0; trial < 1000; ++trial) {
    const double bound = std::ldexp(
        random.normal(), trial % 2 == 0 ? random.below(60) - 20 : random.below(2000) - 1000);
    for (const std::optional<int> digits : {std::optional<int>(), std::optional(1 + trial % 12)}) {
      REQUIRE(parsed_with_rounding(upper_bound_text(bound, digits), FE_DOWNWARD) >= bound);
      REQUIRE(parsed_with_rounding(lower_bound_text(bound, digits), FE_UPWARD) <= bound);
    }
    REQUIRE(parsed_with_rounding(upper_bound_text(bound), FE_TONEAREST) == bound);
    REQUIRE(parsed_with_rounding(lower_bound_text(bound), FE_TONEAREST) == bound);
  }
}

TEST_CASE("bounds are as short as they can be") {
  CHECK(upper_bound_text(279) == "279");
  CHECK(upper_bound_text(1e22, 3) == "10000000000000000000000");
  CHECK(upper_bound_text(0.6) == "0.6");
  CHECK(lower_bound_text(0.6) == "0.59999999999999997");
  CHECK(upper_bound_text(9.99999, 3) == "10");
  CHECK(lower_bound_text(0.0012399, 3) == "0.00123");
  CHECK(upper_bound_text(1.2301e-9, 3) == "1.24e-9");
}

TEST_CASE("any label and path survives the trip into JSON") {
  const std::vector<std::string> names{"say \"hi\"", "back\\slash", "a\nb\x01", "Erdős", "007"};
  const GraphFile file{edgeless(5), Labels::from_names(names), Format::gml, "caf\xe9"};
  const auto json = nlohmann::json::parse(to_json(file, SolveResult{.set = {0, 1, 2, 3, 4}}));
  CHECK(json["set"].get<std::vector<std::string>>() == names);
  CHECK(json["graph"]["path"] == "café");
  CHECK(to_json(Labels::from_numbers({-1, 5000000000}), std::vector{0, 1}) == "[-1, 5000000000]");
}

TEST_CASE("JSON tells of randomised proofs and of trials only where they occur") {
  const GraphFile file{edgeless(1), Labels(1)};
  const auto plain = nlohmann::json::parse(to_json(file, ThetaResult{}));
  CHECK(plain["solver"] == "none");
  CHECK_FALSE(plain.contains("failure_probability"));
  const auto randomised =
      nlohmann::json::parse(to_json(file, SolveResult{.proof = Proof::lanczos,
                                                      .failure_probability = 1e-10,
                                                      .trials = Trials{3, 1.5, 2}}));
  CHECK(randomised["failure_probability"] == 1e-10);
  CHECK(randomised["trials"]["mean"] == 1.5);
}

TEST_CASE("a host's floating-point mode changes nothing that is read, written or printed") {
  const auto texts = [] {
    const GraphFile file = read_text("p edge 3 1\nn 1 0.3\nn 2 1e-310\nn 3 0.1\ne 1 2\n");
    const GraphFile unnamed{file.graph, file.labels};
    const ScratchFolder folder;
    write_graph(folder / "copy", file.graph, file.labels, Format::dimacs);
    return std::vector{read_file(folder / "copy"), to_json(unnamed, summarize(file.graph)),
                       to_json(unnamed, SolveResult{.weight = 1e-310, .upper_bound = 2e-310}),
                       upper_bound_text(1e-310), lower_bound_text(0.6)};
  };
  CHECK(in_host_float_mode(texts, GENERATE(FE_UPWARD, FE_DOWNWARD)) == texts());
}

}  // namespace thetaset::testing
