#include "rounding/perfect/screening.hpp"

#include <catch2/catch.hpp>

#include "graph/stable_set.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "perfect_fixtures.hpp"
#include "solver/sdp/sdp_solver.hpp"

namespace thetaset {
namespace {

TEST_CASE("screening by a rough dual keeps every optimal set, and Algorithm 1 then finds one") {
  const Solver method = GENERATE(Solver::dense, Solver::low_rank);
  std::uint64_t seed = 0;
  std::size_t kept_in_all = 0;
  for (const char* family : testing::kPerfectFamilies) {
    for (const double tolerance : {1e-1, 1e-2, 1e-3, 1e-4}) {
      const Graph graph = testing::perfect_graph(family, 24, ++seed);
      INFO(family << ", seed " << seed);
      SdpSolver solver(graph, {.solver = method});
      solver.run(tolerance, {});
      const ProvedInterval& rough = solver.interval();
      const std::vector<Vertex> kept = screen_vertices(graph, rough.dual(), rough.lower(), {});
      kept_in_all += kept.size();
      for (const auto& set : testing::brute_force_optimal_sets(graph)) {
        REQUIRE(std::ranges::includes(kept, set));
      }
      const std::vector<Vertex> set = screen_and_round(graph, rough, true, {});
      CHECK(testing::is_maximal_stable(graph, set));
      CHECK(weight_of(graph, set) == testing::brute_force_alpha(graph));
    }
  }
  CHECK(kept_in_all < 24 * seed * 2 / 3);
}

TEST_CASE(
    "screening gives a maximal stable set where θ is not attained, or time or room is short") {
  const Graph graph = testing::random_graph(25, 0.3, 1);
  SdpSolver solver(graph, {.solver = Solver::dense});
  solver.run(1e-4, {});
  for (const Budget& budget : {Budget(), Budget().within(0), Budget().with_memory(1000)}) {
    CHECK(testing::is_maximal_stable(graph,
                                     screen_and_round(graph, solver.interval(), true, budget)));
  }
}

}  // namespace
}  // namespace thetaset
