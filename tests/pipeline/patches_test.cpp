#include <catch2/catch.hpp>

#include "arithmetic/random.hpp"
#include "check_solve.hpp"
#include "checker/certificate_data.hpp"
#include "helpers/files.hpp"
#include "helpers/graphs.hpp"
#include "pipeline/engine/run/checkpoint_file.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::testing {
namespace {

// Too wide for one patch, and for the exact search.
Graph wide_mesh(Vertex side = 45) { return triangulated_strip(side, side, 1); }

SolveOptions by_patches() {
  SolveOptions options;
  options.method = Method::patches;
  options.threads = 2;
  options.certify = true;
  return options;
}

bool has_stage(const SolveResult& result, std::string_view name) {
  return std::ranges::count(result.stages, name, &Stage::name) > 0;
}

PatchCover* largest_cover(ProofNode& node) {
  auto* largest = std::get_if<PatchCover>(&node.rule);
  for (ProofNode& child : node.children) {
    PatchCover* cover = largest_cover(child);
    if (largest == nullptr || (cover != nullptr && cover->shares.size() > largest->shares.size())) {
      largest = cover;
    }
  }
  return largest;
}

TEST_CASE("the patches alone enclose alpha of a strip, under every time limit") {
  const std::uint64_t seed = GENERATE(0, 1, 2);
  const Graph strip = with_integer_weights(random_band(1500, 14, 0.35, seed), 1 + 99 * seed, seed);
  const double alpha = banded_alpha(strip);
  SolveOptions options = by_patches();
  options.reductions = seed != 1;
  for (const double limit : {0.0, 0.002, 0.01, 0.05}) {
    options.time_limit = limit;
    check_solve(shuffled(strip, seed), options, alpha);
  }
  options.time_limit.reset();
  CHECK(check_solve(shuffled(strip, seed), options, alpha).gap < 0.005);
}

TEST_CASE("the patches beat theta on a mesh, and tampering with them proves nothing", "[heavy]") {
  const Graph graph = wide_mesh();
  const SolveResult result = solve(graph, by_patches());
  ThetaOptions rough;
  rough.tolerance = 2e-3;
  CHECK(result.upper_bound < theta(graph, rough).lower);
  CHECK(result.proof == Proof::search);
  CHECK((has_stage(result, "patches") && !has_stage(result, "local-search")));
  CHECK(result.set == solve(graph, by_patches()).set);

  const auto survives = [&](const std::function<void(PatchCover&)>& change) {
    CertificateData data = result.certificate.value().data();
    change(*largest_cover(data.proof));
    return verify(graph, Certificate(std::make_shared<const CertificateData>(data))).valid;
  };
  const auto with_some_patches = [](PatchCover& cover, const auto& change) {
    VertexLists patches;
    for (std::size_t p = 0; p < cover.patches.size(); ++p) {
      std::vector<Vertex> patch(cover.patches[p].begin(), cover.patches[p].end());
      if (p % 4 == 0) change(patch);
      patches.push_back(patch);
    }
    cover.patches = patches;
  };
  CHECK(survives([](PatchCover&) {}));
  CHECK(!survives([](PatchCover& cover) { cover.shares.back() += std::int64_t{1} << 40; }));
  CHECK(!survives([](PatchCover& cover) { --cover.exponent; }));
  CHECK(!survives([&](PatchCover& cover) { with_some_patches(cover, std::ranges::reverse); }));
  CHECK(!survives([&](PatchCover& cover) {
    with_some_patches(cover, [](auto& patch) { patch[0] = patch[1]; });
  }));
}

TEST_CASE("a run ends as finished once its gap is small enough") {
  const Graph graph = wide_mesh();
  SolveOptions options = by_patches();
  options.method = GENERATE(Method::automatic, Method::patches);
  options.reductions = false;
  options.time_limit = 600;
  options.gap = 0.04;
  const SolveResult result = solve(graph, options);
  CHECK(result.status == SolveStatus::finished);
  CHECK((result.gap <= 0.04 && result.gap > 0.004));
  CHECK(has_stage(result, "vfa"));
  CHECK(verify(graph, result.certificate.value()).valid);

  options.gap = 1;
  CHECK_THROWS_WITH(solve(graph, options), Catch::Contains("gap is 1"));
}

TEST_CASE("a checkpoint keeps the patches of a scattered graph, and proves them again", "[heavy]") {
  const ScratchFolder folder;
  const Graph graph = shuffled(wide_mesh(70), 1);
  SolveOptions options = by_patches();
  options.reductions = false;
  options.gap = 0.04;
  options.checkpoint = folder / "state";
  const SolveResult first = solve(graph, options);
  const SolveResult second = solve(graph, options);
  CHECK(second.upper_bound == first.upper_bound);
  CHECK(second.weight == first.weight);
  CHECK(!has_stage(second, "patches"));
  CHECK(verify(graph, second.certificate.value()).valid);

  SavedRun saved = read_checkpoint(options.checkpoint).value();
  SavedPatches& patches = saved.components.begin()->second.patches;
  Random random(1);
  for (std::int64_t& share : patches.cover.shares) share = random.below(3) == 0 ? -share : 0;
  write_checkpoint(options.checkpoint, saved);
  const SolveResult damaged = solve(graph, options);
  CHECK(damaged.stages.at(1).upper_bound == damaged.stages.at(0).upper_bound);
  CHECK(verify(graph, damaged.certificate.value()).valid);
}

}  // namespace
}  // namespace thetaset::testing
