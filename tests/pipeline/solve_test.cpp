#include "thetaset/solve.hpp"

#include <catch2/catch.hpp>
#include <cmath>

#include "check_solve.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/verify.hpp"

namespace thetaset::testing {
namespace {

Graph small_weighted_graph(std::uint64_t seed) {
  Graph graph = random_graph(14 + seed % 13, 0.08 + 0.07 * (seed % 7), seed);
  if (seed % 3 == 0) return graph;
  return seed % 3 == 1 ? with_integer_weights(graph, 20, seed) : with_real_weights(graph, 3, seed);
}

}  // namespace

TEST_CASE("auto proves the brute-force optimum of small graphs") {
  SolveOptions options;
  options.reductions = GENERATE(true, false);
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    INFO(seed);
    const Graph graph = small_weighted_graph(seed);
    CHECK(check_solve(graph, options, brute_force_alpha(graph)).optimal);
  }
}

TEST_CASE("the paper's methods give a maximal set and a true bound") {
  SolveOptions options;
  options.method = GENERATE(Method::vfa, Method::lookahead, Method::benson_ye);
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    INFO(seed);
    const Graph graph = small_weighted_graph(seed);
    const SolveResult result = check_solve(graph, options, brute_force_alpha(graph));
    CHECK(result.status <= SolveStatus::finished);
    CHECK(result.trials.has_value() == (options.method == Method::benson_ye));
    if (!result.trials) continue;
    CHECK(result.trials->mean <= result.trials->best * (1 + 1e-12));
    CHECK(result.trials->best <= result.weight * (1 + 1e-12));
  }
}

TEST_CASE("the set and the bound hold wherever the run is stopped") {
  SolveOptions options;
  options.method = GENERATE(Method::automatic, Method::vfa, Method::lookahead, Method::benson_ye);
  options.reductions = GENERATE(true, false);
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    const Graph graph = small_weighted_graph(seed);
    options.time_limit = seed == 0 ? 0 : 2e-6 * std::pow(1.4, seed);
    check_solve(graph, options, brute_force_alpha(graph));
  }
}

TEST_CASE("the schedule holds a true bound wherever it is stopped") {
  // Each row of the torus is an odd cycle, so α = 15 · 7.
  const Graph graph = disjoint_union(torus(15, 15), torus(15, 15));
  SolveOptions options;
  options.threads = 2;
  options.time_limit = GENERATE(0.001, 0.005, 0.02, 0.08);
  check_solve(graph, options, 210);
}

TEST_CASE("search closes the gap that θ leaves") {
  SolveOptions options;
  options.reductions = false;
  const SolveResult result = check_solve(paley(61), options, 5);
  CHECK(result.optimal);
  CHECK(result.proof == Proof::search);
}

TEST_CASE("each component's bound is rounded down on its own") {
  SolveOptions options;
  options.method = Method::vfa;
  Graph graph;
  for (int copy = 0; copy < 5; ++copy) graph = disjoint_union(graph, cycle(5));
  CHECK(check_solve(graph, options, 10).optimal);  // θ = 5√5 > 11
}

TEST_CASE("the SDP proves a set optimal where search is hopeless", "[heavy]") {
  SolveOptions options;
  options.reductions = false;
  const SolveResult result = check_solve(kneser(13, 6), options, 792);  // Erdős, Ko and Rado
  CHECK(result.optimal);
  CHECK(result.proof == Proof::cholesky);
}

TEST_CASE("without a time limit, a run repeats exactly", "[heavy]") {
  const Graph graph = with_integer_weights(random_graph(400, 0.03, 1), 50, 2);
  SolveOptions options;
  options.threads = 2;
  const SolveResult first = solve(graph, options);
  const SolveResult second = solve(graph, options);
  CHECK(first.status == SolveStatus::finished);
  CHECK(first.set == second.set);
  CHECK(first.upper_bound == second.upper_bound);
  CHECK(first.stages.size() == second.stages.size());
}

TEST_CASE("the result is never lighter than the initial set") {
  const Graph graph = with_integer_weights(random_graph(26, 0.2, 5), 30, 6);
  SolveOptions options;
  options.initial_set = brute_force_optimal_sets(graph).front();
  options.method = GENERATE(Method::automatic, Method::vfa, Method::benson_ye);
  options.time_limit = GENERATE(0.0, 60.0);
  CHECK(solve(graph, options).weight == brute_force_alpha(graph));
}

TEST_CASE("a bad initial set is refused") {
  SolveOptions options;
  options.initial_set = {0, 1};
  CHECK_THROWS_WITH(solve(cycle(5), options), Catch::Contains("not stable"));
  options.initial_set = {5};
  CHECK_THROWS_AS(solve(cycle(5), options), InputError);
}

TEST_CASE("progress reports bounds that only improve") {
  std::vector<Progress> reports;
  SolveOptions options;
  options.on_progress = [&](const Progress& progress) { reports.push_back(progress); };
  const SolveResult result = solve(paley(101), options);
  REQUIRE(reports.size() >= 2);
  CHECK(std::ranges::is_sorted(reports, {}, &Progress::lower));
  CHECK(std::ranges::is_sorted(reports, std::greater(), &Progress::upper));
  CHECK(reports.back().upper == result.upper_bound);
}

}  // namespace thetaset::testing
