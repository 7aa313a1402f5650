#include <catch2/catch.hpp>

#include "helpers/files.hpp"
#include "samples.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

using namespace testing;

std::string saved_text(const CertificateData& data) {
  const ScratchFolder folder;
  as_certificate(data).save(folder / "proof.json");
  return read_file(folder / "proof.json");
}

std::string repeated(std::string_view piece, int count) {
  std::string text;
  for (; count > 0; --count) text += piece;
  return text;
}

VerifyResult verify_text(std::string_view text) {
  const ScratchFolder folder;
  return verify(sample_graph(), folder.write("proof.json", text), {.threads = 1});
}

TEST_CASE("a saved certificate verifies and reads back exactly") {
  const Evidence evidence =
      GENERATE(Evidence::cover, Evidence::tree, Evidence::cholesky, Evidence::lanczos);
  const Graph graph = with_real_weights(sample_graph(), 8, 1);
  const CertificateData data =
      sample_certificate(graph, CertificateKind::solve, {.crowns = true}, evidence);
  REQUIRE(std::ranges::any_of(steps_of(data).flows, [](Units flow) { return flow > UINT64_MAX; }));
  const ScratchFolder folder;
  const auto path = folder / GENERATE("proof.json", "proof.json.gz");
  as_certificate(data).save(path);
  const Certificate loaded = Certificate::load(path);
  CHECK(steps_of(loaded.data()) == steps_of(data));
  CHECK(saved_text(loaded.data()) == saved_text(data));
  CHECK(verify(graph, path).upper == data.upper);
}

TEST_CASE("doubles of every size read back exactly") {
  CertificateData data;
  const Factor factor{1, {0.1, 5e-324, -1.7976931348623157e308, 0x1p63, 0x1p70, -0x1p65, 1e22, 7}};
  data.proof.factor = factor;
  const ScratchFolder folder;
  const Certificate loaded = Certificate::load(folder.write("proof.json", saved_text(data)));
  CHECK(loaded.data().proof.factor.entries == factor.entries);
}

TEST_CASE("a file that is cut off anywhere is not valid") {
  const ScratchFolder folder;
  const auto path = folder / GENERATE("proof.json", "proof.json.gz", "proof.json.xz");
  as_certificate(sample_certificate(sample_graph(), Evidence::tree)).save(path);
  const std::string whole = read_file(path);
  REQUIRE(verify(sample_graph(), path).valid);
  for (std::size_t length = 0; length + 1 < whole.size(); length += 7) {
    CAPTURE(path, length);
    REQUIRE(!verify(sample_graph(), folder.write("cut", whole.substr(0, length))).valid);
  }
}

TEST_CASE("a malformed file is not valid, and the reason says why") {
  const auto [from, to, reason] = GENERATE(table<std::string, std::string, std::string>({
      {R"("version":2)", R"("version":4)", "version 4"},
      {R"("version":2)", R"("version":3)", "version 3 needs"},
      {R"("version":2)", R"("version":3,"keep":[],"exclude":[])", "version 3 needs"},
      {R"("version":2)", R"("version":2,"keep":[0],"exclude":[])", "only version 3"},
      {R"("version":2)", R"("version":1)", "version 1 needs"},
      {R"("upper":)", R"("flows":[],"upper":)", "version 2 needs"},
      {R"("version":2,)", "", R"(lacks "version")"},
      {"thetaset-certificate", "other", "not a thetaset certificate"},
      {R"("upper":)", R"("upper":NaN,"x":)", "not JSON"},
      {R"("upper":)", R"("upper":1e999,"x":)", "not JSON"},
      {R"("upper":)", R"("upper":1,"upper":)", "/upper"},
      {R"("upper":)", R"("note\n":1,"upper":)", "/note?"},
      {R"("set":[)", R"("set":[4294967296,)", "where a vertex"},
      {R"("set":[)", R"("set":[0.5,)", "where a vertex"},
      {R"("set":[)", R"("set":[[[[)", "/set"},
      {R"("steps":[)", R"("steps":[["guess",1],)", "known reduction"},
      {R"("steps":[)", R"("steps":[[],)", "known reduction"},
      {R"("proof":[)", R"("proof":[{},)", "exactly one rule"},
      {R"("cover":)", R"("tree":{},"cover":)", "exactly one rule"},
      {R"("parts":2)", R"("parts":3)", "ends before"},
      {R"("parts":2)", R"("parts":1)", "goes on after"},
      {R"("parts":2)", R"("parts":-1)", "negative"},
      {R"("proof":[)", R"("proof":[)" + repeated(R"({"reduce":{}},)", 100'000), "too deeply"},
      {R"("digest":")", R"("digest":")" + std::string(2 << 20, 'a'), "too long"},
  }));
  std::string text = saved_text(sample_certificate(sample_graph(), Evidence::cover));
  text.replace(text.find(from), from.size(), to);
  const VerifyResult result = verify_text(text);
  CHECK(!result.valid);
  CHECK_THAT(result.reason, Catch::Contains(reason));
}

TEST_CASE("nothing may follow a certificate, not even after a NUL") {
  const std::string text = saved_text(sample_certificate(sample_graph(), Evidence::cover));
  const std::string padding(GENERATE(0, 100'000), ' ');
  CHECK(verify_text(text + padding).valid);
  CHECK_THAT(verify_text(text + padding + '\0' + GENERATE("", "more")).reason,
             Catch::Contains("not JSON"));
}

TEST_CASE("a token may take 2 MiB with the white space before it, and no more") {
  const std::string text = saved_text(sample_certificate(sample_graph(), Evidence::cover));
  const std::string padding((2 << 20) - 1, ' ');
  CHECK(verify_text(padding + text).valid);
  CHECK_THAT(verify_text(padding + ' ' + text).reason, Catch::Contains("too long"));
}

TEST_CASE("a missing file is bad input, and one too large for the memory is no verdict") {
  const ScratchFolder folder;
  CHECK_THROWS_AS(verify(sample_graph(), folder / "absent.json"), InputError);
  CHECK_THROWS_AS(Certificate::load(folder.write("empty.json", "{}")), InputError);
  CertificateData data;
  data.set.resize(1'000'000);
  as_certificate(data).save(folder / "large.json.gz");
  CHECK_THROWS_AS(verify(sample_graph(), folder / "large.json.gz", {.memory_limit = 4 << 20}),
                  ResourceError);
}

}  // namespace
}  // namespace thetaset
