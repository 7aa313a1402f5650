#include <catch2/catch.hpp>

#include "checker/digest.hpp"
#include "helpers/files.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "pipeline/engine/run/checkpoint_file.hpp"
#include "reduce/reduce.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/generate.hpp"
#include "thetaset/io.hpp"
#include "thetaset/solve.hpp"

namespace thetaset::testing {
namespace {

SolveOptions with_checkpoint(const std::filesystem::path& path, double tolerance) {
  SolveOptions options;
  options.threads = 1;
  options.solver = Solver::low_rank;
  options.checkpoint = path;
  options.tolerance = tolerance;
  return options;
}

}  // namespace

TEST_CASE("a finished run is taken up without another step") {
  const ScratchFolder folder;
  const Graph graph = disjoint_union(paley(29), cycle(21));
  const SolveOptions options = with_checkpoint(folder / "state", 1e-4);
  const ThetaResult first = theta(graph, options);
  const ThetaResult second = theta(graph, options);
  CHECK(second.lower == first.lower);
  CHECK(second.upper == first.upper);
  CHECK_FALSE(second.solver);
}

TEST_CASE("a run with a smaller tolerance goes on from the checkpoint") {
  const ScratchFolder folder;
  const Graph graph = random_graph(150, 0.05, 1);
  const ThetaResult rough = theta(graph, with_checkpoint(folder / "state", 1e-3));
  const ThetaResult resumed = theta(graph, with_checkpoint(folder / "state", 1e-4));
  const ThetaResult fresh = theta(graph, with_checkpoint("", 1e-4));
  CHECK(resumed.status == ThetaStatus::converged);
  CHECK(resumed.iterations > rough.iterations);
  CHECK(resumed.iterations - rough.iterations < fresh.iterations);
}

TEST_CASE("a run that is stopped at once loses nothing of the checkpoint") {
  const ScratchFolder folder;
  const Graph graph = random_graph(100, 0.05, 2);
  SolveOptions options = with_checkpoint(folder / "state", 1e-4);
  const ThetaResult first = theta(graph, options);
  options.time_limit = 0;
  theta(graph, options);
  options.time_limit.reset();
  CHECK(theta(graph, options).upper == first.upper);
}

TEST_CASE("a weaker run leaves the checkpoint's best dual and set") {
  const ScratchFolder folder;
  const Graph graph = random_graph(110, 0.25, 2);
  SolveOptions options = with_checkpoint(folder / "state", 1e-4);
  options.reductions = false;
  const double weight = solve(graph, options).weight;
  const double upper = theta(graph, options).upper;

  SolveOptions weaker = options;
  weaker.method = Method::benson_ye;
  REQUIRE(solve(graph, weaker).weight < weight);
  weaker.memory_limit = 30'000;
  CHECK_FALSE(theta(graph, weaker).warnings.empty());

  options.tolerance = 0.5;
  CHECK(theta(graph, options).upper <= upper);
  CHECK(solve(graph, options).stages.at(1).weight == weight);
}

TEST_CASE("a checkpoint cannot make a bound false") {
  const ScratchFolder folder;
  const Graph graph = cycle(21);
  const SolveOptions options = with_checkpoint(folder / "state", 1e-4);
  theta(graph, options);
  SavedRun saved = read_checkpoint(options.checkpoint).value();
  SavedComponent& component = saved.components.begin()->second;
  component.best_dual.dual.t *= 0.99;
  component.set = {0, 1, 2, 4, 6, 8, 10, 12, 14, 16, 18};
  for (double& entry : component.best_primal.entries) entry *= 1.5;
  saved.set = component.set;
  write_checkpoint(options.checkpoint, saved);

  const ThetaResult result = theta(graph, options);
  CHECK(result.lower <= odd_cycle_theta(21));
  CHECK(result.upper >= odd_cycle_theta(21));
}

TEST_CASE("another graph's checkpoint, or any other file, is refused and kept") {
  const ScratchFolder folder;
  theta(cycle(7), with_checkpoint(folder / "state", 1e-4));
  const std::string bytes = read_file(folder / "state");
  const auto check_refused = [&](const Graph& graph, const std::string& content,
                                 const char* cause) {
    const auto path = folder.write("other", content);
    CHECK_THROWS_WITH(theta(graph, with_checkpoint(path, 1e-4)), Catch::Contains(cause));
    CHECK(read_file(path) == content);
  };
  check_refused(cycle(9), bytes, "another graph");
  check_refused(with_integer_weights(cycle(7), 5, 1), bytes, "other weights");
  check_refused(cycle(7), "p edge 7 7\n", "no checkpoint");
  check_refused(cycle(7), std::string(bytes).replace(20, 1, "\x03"), "version 3");
  for (std::size_t length = 21; length < bytes.size(); length += 97) {
    check_refused(cycle(7), bytes.substr(0, length), "damaged");
  }
}

TEST_CASE("a checkpoint of format 1 still opens") {
  const ScratchFolder folder;
  const auto path =
      folder.write("state", read_file(source_path("tests/pipeline/format-1/cycle-7.checkpoint")));
  const ThetaResult result = theta(cycle(7), with_checkpoint(path, 1e-4));
  CHECK(result.status == ThetaStatus::converged);
  CHECK_FALSE(result.solver);
}

// The run that wrote sparse.checkpoint reported this weight, and this bound from its SDP.
constexpr double kStoredWeight = 179;
constexpr double kStoredBound = 191;

Stage stage_after_checkpoint(const SolveResult& result) {
  const auto stage = std::ranges::find(result.stages, "checkpoint", &Stage::name);
  REQUIRE(stage != result.stages.end());
  return *stage;
}

TEST_CASE("a checkpoint of format 1 resumes whole, and gives its set to any other kernel") {
  const ScratchFolder folder;
  const Graph graph = read_graph(source_path("tests/pipeline/format-1/sparse.dimacs")).graph;
  const auto path =
      folder.write("state", read_file(source_path("tests/pipeline/format-1/sparse.checkpoint")));
  SolveOptions options = with_checkpoint(path, 1e-2);
  options.reductions = GENERATE(true, false);
  const SolveResult result = solve(graph, options);
  CHECK(stage_after_checkpoint(result).weight == kStoredWeight);
  CHECK(result.stages.front().weight < kStoredWeight);
  if (options.reductions) {
    CHECK(stage_after_checkpoint(result).upper_bound == kStoredBound);
    CHECK(result.warnings.empty());
  } else {
    CHECK_THAT(result.warnings.at(0), Catch::Contains("other reductions"));
  }
}

TEST_CASE("a checkpoint of format 2 resumes with its set and its patches") {
  const ScratchFolder folder;
  const Graph graph = read_graph(source_path("tests/certificate/format-2/mesh.dimacs.gz")).graph;
  SolveOptions options;
  options.reductions = false;
  options.gap = 0.5;
  options.checkpoint =
      folder.write("state", read_file(source_path("tests/pipeline/format-2/mesh.checkpoint")));
  const Stage resumed = stage_after_checkpoint(solve(graph, options));
  CHECK(resumed.weight == 189);
  CHECK(resumed.upper_bound == 192);
}

TEST_CASE("a file that names the kernel of all the reductions keeps its states", "[heavy]") {
  const ScratchFolder folder;
  const Graph graph = generate("triangulated-grid", {2600, 20});
  const WeightUnit unit(graph);
  const Kernel whole = reduce(graph, unit, RuleSet::stable_set());
  REQUIRE(bool{whole.graph != reduce_while_cheap(graph, unit.units_up(graph), unit).graph});
  // As release b6f8522 names this graph's one component.
  const std::string name = "6dc9646e51cd48cb65ead1acf49ac0dab4581edb12b3639f30ce464f935d64f5";
  REQUIRE(graph_digest(whole.graph) == name);

  PatchSolver patches(whole.graph, whole.weights, 1);
  patches.start_generation({});
  while (!patches.best()) patches.advance({0, Units{1} << 100, kInfinity}, {});
  SolveOptions options = with_checkpoint(folder / "state", 1e-2);
  write_checkpoint(options.checkpoint,
                   {graph_digest(graph), {{name, {.patches = patches.saved()}}}});
  options.gap = 0.9;
  for (int run = 0; run < 2; ++run) {
    const SolveResult result = solve(graph, options);
    CHECK(stage_after_checkpoint(result).upper_bound ==
          unit.value_up(whole.offset + patches.best()->value));
    CHECK(result.warnings.empty());
  }
}

TEST_CASE("a run with other reductions takes the set, says so, and leaves the rest in the file") {
  const ScratchFolder folder;
  const Graph graph = random_graph(400, 0.012, 3);
  SolveOptions options = with_checkpoint(folder / "state", 1e-2);
  options.reductions = GENERATE(true, false);
  const SolveResult first = solve(graph, options);

  options.reductions = !options.reductions;
  const SolveResult other = solve(graph, options);
  CHECK(other.stages.front().weight < first.weight);
  CHECK(stage_after_checkpoint(other).weight >= first.weight);
  CHECK_THAT(other.warnings.at(0), Catch::Contains("other reductions"));

  options.reductions = !options.reductions;
  const SolveResult again = solve(graph, options);
  CHECK(again.warnings.empty());
  CHECK(stage_after_checkpoint(again).upper_bound < again.stages.front().upper_bound);
}

}  // namespace thetaset::testing
