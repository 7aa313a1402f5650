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

TEST_CASE("the unit follows the sum in doubles, in the order of the vertices") {
  const auto unit_of = [](std::vector<double> weights) {
    weights.push_back(0x1p-200);
    return WeightUnit(Graph(static_cast<Vertex>(weights.size()), {}, weights)).value_nearest(1);
  };
  const double under_two = 2 - 0x1p-52;
  // The exact sum is under 2, and rounds to 2.
  CHECK(unit_of({under_two, 0x1p-53}) == 0x1p-122);
  // The exact sum is over 2, but each small weight is lost unless they come first.
  CHECK(unit_of({under_two, 0x1p-54, 0x1p-54, 0x1p-54, 0x1p-54}) == 0x1p-123);
  CHECK(unit_of({0x1p-54, 0x1p-54, 0x1p-54, 0x1p-54, under_two}) == 0x1p-122);
}

}  // namespace thetaset
