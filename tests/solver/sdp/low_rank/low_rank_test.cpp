#include <catch2/catch.hpp>
#include <cmath>

#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "helpers/skip.hpp"
#include "solver/sdp/low_rank/low_rank_state.hpp"
#include "solver/sdp/sdp_solver.hpp"
#include "thetaset/generate.hpp"

namespace thetaset::testing {
namespace {

constexpr SdpSettings kLowRank{.solver = Solver::low_rank};

// `known` has the relative error `accuracy`.
void check_converges_to(const Graph& graph, double known, double tolerance,
                        double accuracy = 1e-14) {
  SdpSolver sdp(graph, kLowRank);
  sdp.run(tolerance, {});
  CHECK(sdp.interval().width() <= tolerance);
  CHECK(sdp.interval().lower() <= known * (1 + accuracy));
  CHECK(sdp.interval().upper() >= known * (1 - accuracy));
  CHECK(check_dual(graph, sdp.interval().dual(), sdp.interval().method(), 9, 1e-9, {}).proved);
}

}  // namespace

TEST_CASE("the low-rank interval holds the closed forms") {
  for (const Vertex n : {5, 7, 51}) check_converges_to(cycle(n), odd_cycle_theta(n), 1e-5);
  check_converges_to(paley(29), std::sqrt(29), 1e-5);
  check_converges_to(kneser(7, 3), 15, 1e-5);
  check_converges_to(complete(12), 1, 1e-5);
  check_converges_to(edgeless(9), 9, 1e-5);
  check_converges_to(disjoint_union(cycle(5), kneser(5, 2)), std::sqrt(5) + 4, 1e-5);
  check_converges_to(join(cycle(9), paley(13)), odd_cycle_theta(9), 1e-5);
}

TEST_CASE("a graph that is ill-conditioned at low rank converges by default, and never lies") {
  const Graph graph = paley(61);
  for (const Solver solver : {Solver::low_rank, Solver::automatic}) {
    SdpSolver sdp(graph, {solver});
    sdp.run(1e-5, {});
    CHECK(sdp.interval().lower() <= std::sqrt(61));
    CHECK(sdp.interval().upper() >= std::sqrt(61));
    const bool says_so = solver == Solver::low_rank && sdp.ended() == ThetaStatus::stalled;
    CHECK((sdp.interval().width() <= 1e-5 || says_so));
  }
}

TEST_CASE("an integral optimum, where shifts are free to first order, is proved at once") {
  const Graph star = join(edgeless(1), edgeless(40));
  SdpSolver sdp(star, kLowRank);
  sdp.run(1e-5, {});
  CHECK(sdp.interval().width() <= 1e-5);
  CHECK(sdp.iterations() < 1000);
}

TEST_CASE("double precision takes over for tolerances that floats cannot reach") {
  check_converges_to(cycle(11), odd_cycle_theta(11), 1e-9);
}

TEST_CASE("the low-rank interval holds CSDP's value, whatever the range of the weights", "[csdp]") {
  const std::uint64_t seed = GENERATE(1, 2, 3);
  const double orders = GENERATE(0, 1, 6);
  const Graph graph = with_real_weights(random_graph(50, 0.05 * seed, seed), orders, seed);
  const auto known = csdp_theta(graph);
  THETASET_SKIP_UNLESS(known, "csdp is not installed");
  check_converges_to(graph, *known, 1e-4, 1e-6);
}

TEST_CASE("the rank grows as far as the graph needs") {
  const Graph graph = paley(101);
  SdpSolver sdp(graph, kLowRank);
  sdp.run(1e-4, {});
  CHECK(sdp.interval().width() <= 1e-4);
  CHECK(sdp.rank() > 16);
}

TEST_CASE("graphs rich in cliques converge", "[heavy]") {
  // Each clique of Model RB gives one vertex to the hidden set, so α = θ = their number.
  check_converges_to(generate("frb", {20, 11}), 20, 1e-4);
  // Sloane's 1dc.256 has α = θ = 30.
  check_converges_to(generate("deletion-code", {8}), 30, 1e-4);
}

TEST_CASE("a run has a fair interval in every phase, and never shows the dual of tightening") {
  const Graph graph = generate("triangulated-grid", {20});
  SdpSolver sdp(graph, kLowRank);
  int tightening_turns = 0;
  std::vector<double> last_dual;
  while (sdp.iterations() < 2000) {
    const bool is_tightening = sdp.diagnostics().penalty > 200;
    sdp.advance(1e-6, {});
    if (is_tightening) CHECK(sdp.iterate().dual.off_diagonal == last_dual);
    tightening_turns += is_tightening ? 1 : 0;
    last_dual = sdp.iterate().dual.off_diagonal;
    if (sdp.iterations() > 500) CHECK(sdp.interval().width() < 0.02);
  }
  CHECK(tightening_turns > 0);
}

TEST_CASE("a solver that cannot converge says why, and its interval still holds") {
  const Graph graph = cycle(5);
  const auto check_ending = [&](const SdpSettings& settings, double tolerance, ThetaStatus status) {
    SdpSolver sdp(graph, settings);
    sdp.run(tolerance, {});
    CHECK(sdp.ended() == status);
    CHECK(sdp.interval().lower() <= std::sqrt(5));
    CHECK(sdp.interval().upper() >= std::sqrt(5));
    CHECK(std::isfinite(sdp.interval().upper()));
  };
  check_ending(kLowRank, 1e-15, ThetaStatus::stalled);
  check_ending({.max_rank = 1}, 1e-4, ThetaStatus::rank_limit);
  check_ending({.max_rank = 2}, 1e-4, ThetaStatus::rank_limit);
}

TEST_CASE("memory caps the rank") {
  const Graph graph = paley(101);
  SdpSolver sdp(graph, kLowRank);
  const double too_little = LowRankState::bytes(graph, 3 * kNarrowestRow, false) - 1;
  sdp.run(1e-4, Budget().with_memory(static_cast<std::uint64_t>(too_little)));
  CHECK(sdp.ended() == ThetaStatus::memory_limit);
  CHECK(sdp.rank() == 16);
  CHECK(sdp.interval().upper() >= std::sqrt(101));
}

TEST_CASE("without the memory for doubles, floats prove what they can") {
  const Graph graph = cycle(101);
  SdpSolver sdp(graph, kLowRank);
  const double floats = LowRankState::bytes(graph, kNarrowestRow, false);
  sdp.run(1e-9, Budget().with_memory(static_cast<std::uint64_t>(floats) + 1));
  CHECK(sdp.ended() == ThetaStatus::memory_limit);
  CHECK(sdp.interval().width() < 1e-4);
}

TEST_CASE("a start from an earlier iterate saves most of the steps") {
  const Graph graph = random_graph(150, 0.04, 1);
  SdpSolver first(graph, kLowRank);
  first.run(1e-5, {});
  SdpSolver second(graph, kLowRank);
  second.start_from(first.iterate());
  second.run(1e-4, {});
  CHECK(second.interval().width() <= 1e-4);
  CHECK(second.iterations() - first.iterations() < first.iterations() / 3);
}

TEST_CASE("the automatic choice follows the graph's structure") {
  const auto first_choice = [](const Graph& graph) {
    SdpSolver sdp(graph, {});
    sdp.advance(1e-4, {});
    return sdp.solver();
  };
  CHECK(first_choice(cycle(9)) == Solver::interior_point);
  CHECK(first_choice(random_graph(120, 0.5, 1)) == Solver::dense);
  CHECK(first_choice(torus(31, 31)) == Solver::low_rank);
}

}  // namespace thetaset::testing
