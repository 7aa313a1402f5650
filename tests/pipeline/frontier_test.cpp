#include "pipeline/engine/schedule/frontier.hpp"

#include <catch2/catch.hpp>

#include "component_proofs.hpp"
#include "helpers/graphs.hpp"

namespace thetaset::testing {
namespace {

TEST_CASE("of a branch's leaves, those that are started go on, and the highest comes next") {
  const Graph graph = paley(61);
  const Decomposition parts = unreduced(graph);
  parts.components()[0]->branch(0, {});
  Component* const with = parts.components()[0]->cases()[0].parts->components()[0];
  Component* const without = parts.components()[0]->cases()[1].parts->components()[0];
  REQUIRE(bool{without->bound() > 1 + with->bound()});

  const auto chosen = [&](std::size_t width, const Component* started) {
    std::vector<Component*> components;
    const FrontierRules rules{&Component::is_solved,
                              [&](const Component& leaf) { return &leaf == started; }, width};
    for (const Leaf& leaf : choose_leaves(parts.components(), rules)) {
      components.push_back(leaf.component);
      CHECK(bool{leaf.cutoff == parts.weight() - (leaf.component == with ? 1 : 0)});
    }
    return components;
  };
  CHECK(chosen(1, nullptr) == std::vector{without});
  CHECK(chosen(1, with) == std::vector{with});
  CHECK(chosen(2, nullptr) == std::vector{without, with});
}

}  // namespace
}  // namespace thetaset::testing
