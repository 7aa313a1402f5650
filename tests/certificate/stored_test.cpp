// The files of the folders format-N/ are never made again or edited: every release must verify them
// as they are.

#include <array>
#include <catch2/catch.hpp>
#include <set>

#include "arithmetic/random.hpp"
#include "fuzz/verify_anything.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "helpers/skip.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

using namespace testing;

constexpr const char* kStoredStructions = "tests/certificate/format-2/structions.json";

std::filesystem::path stored(std::string_view name) {
  return source_path("tests/certificate/format-1") / name;
}

TEST_CASE("the stored graph has the α that the tests take for it") {
  CHECK(brute_force_alpha(stored_graph()) == kStoredAlpha);
}

TEST_CASE("the stored graph has the θ that the tests take for it", "[csdp]") {
  const auto theta = csdp_theta(stored_graph());
  THETASET_SKIP_UNLESS(theta, "csdp is not installed");
  CHECK(*theta == Approx(kStoredTheta).epsilon(1e-7));
}

TEST_CASE("certificates of format 1 still verify") {
  const auto [name, proof, upper] = GENERATE(table<std::string, Proof, double>({
      {"cover.json", Proof::combinatorial, 81},
      {"search.json", Proof::search, 73},
      {"reductions.json", Proof::search, 73},
      {"cholesky.json", Proof::cholesky, 75},
      {"lanczos.json", Proof::lanczos, 75},
  }));
  const VerifyResult result = verify(stored_graph(), stored(name));
  CAPTURE(name, result.reason);
  CHECK(result.valid);
  CHECK(result.proof == proof);
  CHECK(result.lower == kStoredAlpha);
  CHECK(result.upper == upper);
  CHECK(result.optimal == (upper == kStoredAlpha));
}

TEST_CASE("certificates of θ in format 1 still verify") {
  const auto [name, lower, upper] = GENERATE(table<std::string, double, double>({
      {"theta.json", 73.6055512583646, 73.6055512757335},
      {"theta-low-rank.json.gz", 73.19054836652175, 74.876914430716511},
  }));
  const VerifyResult result = verify(stored_graph(), stored(name));
  CAPTURE(name, result.reason);
  CHECK((result.valid && result.is_theta));
  CHECK(result.lower <= kStoredTheta);
  CHECK(result.upper >= kStoredTheta);
  CHECK(result.lower == Approx(lower).epsilon(1e-10));
  CHECK(result.upper == upper);
}

TEST_CASE("a stored certificate holds every kind of reduction of format 1") {
  const Certificate certificate = Certificate::load(stored("reductions.json"));
  const auto& kinds = std::get<Reduction>(certificate.data().proof.rule).steps.kinds;
  const std::set<StepKind> held(kinds.begin(), kinds.end());
  CHECK(*held.rbegin() == StepKind::unconfined);
  CHECK(held.size() == static_cast<std::size_t>(StepKind::unconfined) + 1);
}

TEST_CASE("a stored certificate holds the later kinds of reduction, and still verifies") {
  const Certificate certificate = Certificate::load(source_path(kStoredStructions));
  const auto& kinds = std::get<Reduction>(certificate.data().proof.rule).steps.kinds;
  CHECK(std::set(kinds.begin(), kinds.end()) == std::set{StepKind::exchange, StepKind::struction});
  CHECK(kStepNames.back() == "struction");
  const VerifyResult result = verify(stored_graph(), certificate);
  CAPTURE(result.reason);
  CHECK((result.valid && result.optimal && result.upper == kStoredAlpha));
}

TEST_CASE("certificates of format 2 still verify") {
  const auto folder = source_path("tests/certificate/format-2");
  const auto graph_in = [&](const char* name) { return read_graph(folder / name).graph; };
  const VerifyResult patches = verify(graph_in("mesh.dimacs.gz"), folder / "patches.json.gz");
  CHECK((patches.valid && patches.lower == 189 && patches.upper == 192));
  const VerifyResult records = verify(graph_in("dense.dimacs.gz"), folder / "records.json.gz");
  CHECK((records.optimal && records.upper == 19));
  const VerifyResult cliques =
      verify_clique(graph_in("sparse.dimacs.gz"), folder / "cliques.json.gz");
  CHECK((cliques.optimal && cliques.upper == 3));
  const VerifyResult nested = verify(cycle(5), folder / "nested.json");
  CHECK((nested.optimal && nested.upper == 2));
}

TEST_CASE("a certificate of format 3 still verifies, under its restriction alone") {
  const auto path = source_path("tests/certificate/format-3/restricted.json");
  const VerifyResult result = verify(cycle(7), path, {}, {.keep = {0}, .exclude = {4, 3}});
  CHECK((result.optimal && result.upper == 3));
  CHECK_FALSE(verify(cycle(7), path).valid);
  CHECK_THROWS_AS(verify(cycle(7), path, {}, {.keep = {7}}), InputError);
}

// Changes, removes or repeats one number or innermost list that comes after the claims.
std::string with_random_edit(std::string text, Random& random) {
  constexpr std::array kExtremes{"0", "-1", "1e-320", "1e308", "2147483647", "1e38", "0.5"};
  const std::size_t evidence = text.find(R"("set")");
  const std::size_t before =
      text.find_last_of("[,:", evidence + 6 + random.below(text.size() - evidence - 6));
  const std::size_t begin = before + 1;
  const std::size_t end =
      text[begin] == '[' ? text.find(']', begin) + 1 : text.find_first_of(",]}", begin);
  const std::string old = text.substr(begin, end - begin);
  switch (random.below(5)) {
    case 0:
      return text.erase(before, end - before);
    case 1:
      return text.insert(begin, old + ',');
    case 2:
      return text.replace(begin, old.size(), kExtremes[random.below(kExtremes.size())]);
    default:
      return text.replace(begin, old.size(), std::to_string(random.below(44)));
  }
}

TEST_CASE("however a stored certificate is edited, it proves no false claim") {
  std::vector paths{source_path(kStoredStructions)};
  for (const auto& entry : std::filesystem::directory_iterator(stored(""))) {
    if (entry.path().extension() == ".json") paths.push_back(entry.path());
  }
  for (const auto& path : paths) {
    const std::string original = read_file(path);
    REQUIRE(verify_anything(original));
    Random random(original.size());
    int rejected = 0;
    for (int trial = 0; trial < 300; ++trial) {
      std::string text = with_random_edit(original, random);
      if (trial % 4 == 0) text = with_random_edit(text, random);
      CAPTURE(text);
      REQUIRE_NOTHROW(rejected += verify_anything(text) ? 0 : 1);
    }
    CHECK(rejected > 150);
  }
}

}  // namespace
}  // namespace thetaset
