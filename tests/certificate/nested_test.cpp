// Proofs in which reductions, splits, orders and branches stand above one another.

#include <catch2/catch.hpp>

#include "arithmetic/random.hpp"
#include "helpers/files.hpp"
#include "helpers/oracles.hpp"
#include "samples.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

using namespace testing;

// A proof of α itself, from rules drawn at random. The weights are whole numbers, and 1 is one.
ProofNode random_nested_proof(const Graph& graph, const WeightUnit& unit, int depth,
                              Random& random) {
  const auto below = [&](const Graph& part) {
    return random_nested_proof(part, unit, depth - 1, random);
  };
  if (graph.vertex_count() == 0) return {CliqueCover{}};
  if (depth == 0) return {search(graph, unit.units_up(graph), {}, kInfinity, true).tree.value()};
  ProofNode node;
  switch (random.below(4)) {
    case 0: {
      const Kernel kernel = reduce(graph, unit, {.simplicial = true, .folds = true});
      return node_above(Reduction{kernel.steps}, below(kernel.graph));
    }
    case 1: {
      std::vector<Vertex> order(graph.vertex_count());
      std::iota(order.begin(), order.end(), 0);
      random.shuffle(order);
      return node_above(Reordering{order}, below(induced_subgraph(graph, order).graph));
    }
    case 2:
      for (const Subgraph& part : split_into_components(graph)) {
        node.children.push_back(below(part.graph));
      }
      node.rule = Split{std::ssize(node.children)};
      return node;
    default:
      const Vertex v = random.below(graph.vertex_count());
      node.rule = Branch{v};
      node.children.push_back(below(subgraph_beyond(graph, v).graph));
      node.children.push_back(below(subgraph_without(graph, {&v, 1}).graph));
      return node;
  }
}

CertificateData nested_certificate(const Graph& graph, Random& random) {
  const double alpha = brute_force_alpha(graph);
  return {
      .digest = graph_digest(graph),
      .lower = alpha,
      .upper = alpha,
      .set = brute_force_optimal_sets(graph).front(),
      .proof = node_above(Reduction{}, random_nested_proof(graph, WeightUnit(graph), 6, random))};
}

// Changes the rule of one node that has children.
void damage_inner_node(ProofNode& node, Random& random) {
  if (!node.children.empty() && random.below(3) != 0) {
    return damage_inner_node(node.children[random.below(node.children.size())], random);
  }
  if (auto* branch = std::get_if<Branch>(&node.rule)) branch->vertex = random.below(22) - 1;
  if (auto* reordering = std::get_if<Reordering>(&node.rule)) {
    reordering->order[random.below(reordering->order.size())] = random.below(22) - 1;
  }
  if (random.below(2) == 0) random.shuffle(node.children);
  if (!node.children.empty() && random.below(4) == 0) node.children.pop_back();
}

TEST_CASE("a nested proof proves alpha, from memory and from a file, and never less") {
  const ScratchFolder folder;
  int rejected = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Graph graph =
        with_integer_weights(random_graph(20, 0.1 + 0.05 * (seed % 5), seed), 1 + seed % 6, seed);
    CertificateData data = nested_certificate(graph, random);
    REQUIRE(verify_data(graph, data).optimal);
    as_certificate(data).save(folder / "proof.json");
    REQUIRE(verify(graph, folder / "proof.json").optimal);

    damage_inner_node(data.proof, random);
    rejected += verify_data(graph, data).valid ? 0 : 1;
    data.upper = next_down(data.upper);
    REQUIRE(!verify_data(graph, data).valid);
  }
  CHECK(rejected > 20);
}

TEST_CASE("a certificate of theta may nest, but not branch") {
  const Graph graph = cycle(5);
  auto data = sample_certificate(graph, CertificateKind::theta, {}, Evidence::cover);
  const ProofNode flat = data.proof;
  data.proof = node_above(Reduction{}, node_above(Reordering{{0, 1, 2, 3, 4}}, flat));
  CHECK(verify_data(graph, data).upper == 3);

  ProofNode branch{Branch{0}, {flat, flat}};
  data.proof = node_above(Reduction{}, std::move(branch));
  CHECK_THAT(verify_data(graph, data).reason, Catch::Contains("does not bound theta"));
}

TEST_CASE("a deep proof keeps to the memory limit") {
  const Graph graph = edgeless(5000);
  CliqueCover singles{.amounts = std::vector<Units>(5000, 1)};
  for (Vertex v = 0; v < 5000; ++v) singles.cliques.push_back({&v, 1});
  CertificateData data{
      .digest = graph_digest(graph), .upper = 5000, .proof = node_above(Reduction{}, {singles})};
  const RunOptions little{.threads = 1, .memory_limit = 4 << 20};
  CHECK(verify(graph, as_certificate(data), little).valid);
  for (int depth = 0; depth < 50; ++depth)
    data.proof = node_above(Reduction{}, std::move(data.proof));
  CHECK_THROWS_AS(verify(graph, as_certificate(data), little), ResourceError);
}

TEST_CASE("a proof must start with a reduction, and be of bounded depth") {
  CertificateData data = sample_certificate(sample_graph(), Evidence::cover);
  CertificateData headless = data;
  headless.proof = data.proof.children[0];
  CHECK_THAT(verify_data(sample_graph(), headless).reason, Catch::Contains("does not start"));

  const Graph single = edgeless(1);
  data = sample_certificate(single, Evidence::cover);
  for (std::size_t depth = 2; depth < kDeepestProof; ++depth) {
    data.proof = node_above(Reduction{}, std::move(data.proof));
  }
  CHECK(verify_data(single, data).valid);
  data.proof = node_above(Reduction{}, std::move(data.proof));
  CHECK_THAT(verify_data(single, data).reason, Catch::Contains("too deeply"));
}

}  // namespace
}  // namespace thetaset
