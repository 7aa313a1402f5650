#include "definite/graph_matrix.hpp"

#include <catch2/catch.hpp>
#include <cmath>

#include "arithmetic/random.hpp"
#include "graph/adjacency.hpp"
#include "helpers/graphs.hpp"

namespace thetaset {
namespace {

TEST_CASE("a product covers every row, however the threads share them") {
  using namespace testing;
  const Graph graph = disjoint_union(disjoint_union(edgeless(3), complete(210)), edgeless(3));
  Random random(1);
  // Small integers, so that every order of summation is exact.
  const auto draw = [&](std::size_t count) {
    std::vector<double> values(count);
    for (double& value : values) value = random.below(19) - 9;
    return values;
  };
  const auto x = draw(graph.vertex_count());
  const auto entries = draw(graph.edge_count());
  const GraphMatrix matrix{&graph, draw(x.size()), spread_to_arcs<double>(graph, entries)};

  std::vector<double> expected(x.size());
  for (std::size_t v = 0; v < x.size(); ++v) expected[v] = matrix.diagonal[v] * x[v];
  auto entry = entries.begin();
  for (const auto [u, v] : graph.edges()) {
    expected[u] += *entry * x[v];
    expected[v] += *entry++ * x[u];
  }
  for (const int threads : {1, 2, 3, 4}) {
    std::vector<double> product(x.size(), NAN);
    matrix.multiply(x, product, threads);
    CHECK(product == expected);
  }
}

}  // namespace
}  // namespace thetaset
