#include "graph/weights.hpp"

#include <catch2/catch.hpp>

namespace thetaset {

TEST_CASE("real weights become whole units without loss") {
  const Graph graph(3, {}, {0.1, 0.2, 1234.5678});
  const WeightUnit unit(graph);
  for (const double weight : graph.weights()) {
    CHECK(unit.value_up(unit.units_up(weight)) == weight);
    CHECK(unit.value_down(unit.units_down(weight)) == weight);
  }
  const Units sum = unit.units_down(graph, std::vector<Vertex>{0, 1});
  CHECK(unit.value_down(sum) == 0.3);
  CHECK(unit.value_up(sum) == 0.30000000000000004);
}

TEST_CASE("weights too far apart for the units are rounded outwards") {
  const WeightUnit unit(Graph(2, {}, {1e-300, 1e290}));
  CHECK(unit.value_up(unit.units_up(1e-300)) >= 1e-300);
  CHECK(unit.value_down(unit.units_down(1e-300)) == 0);
}

TEST_CASE("the granularity is the greatest common divisor") {
  CHECK(static_cast<int>(granularity(std::vector<Units>{12, 18, 0, 30})) == 6);
  CHECK(static_cast<int>(granularity({})) == 1);
}

}  // namespace thetaset
