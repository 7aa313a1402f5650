#include <catch2/catch.hpp>
#include <cmath>

#include "arithmetic/random.hpp"
#include "helpers/oracles.hpp"
#include "samples.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

using namespace testing;
using Catch::Contains;

std::string reason_after(CertificateData data,
                         const std::function<void(CertificateData&)>& change) {
  change(data);
  const VerifyResult result = verify_data(sample_graph(), data);
  CHECK(!result.valid);
  return result.reason;
}

TEST_CASE("each kind of evidence verifies with the bound that was claimed") {
  const auto [evidence, proof] = GENERATE(table<Evidence, Proof>({
      {Evidence::cover, Proof::combinatorial},
      {Evidence::tree, Proof::search},
      {Evidence::cholesky, Proof::cholesky},
      {Evidence::lanczos, Proof::lanczos},
  }));
  const CertificateData data = sample_certificate(sample_graph(), evidence);
  const VerifyResult result = verify_data(sample_graph(), data);
  CHECK(result.reason.empty());
  CHECK(result.valid);
  CHECK(result.lower == brute_force_alpha(sample_graph()));
  CHECK(result.upper == data.upper);
  CHECK(result.optimal == (evidence == Evidence::tree));
  CHECK(result.proof == proof);
  CHECK(result.failure_probability == (evidence == Evidence::lanczos ? 1e-9 : 0));
}

TEST_CASE("an optimum that is no double is optimal, under a bound that is rounded up") {
  const Graph graph = edgeless(2).with_weights({1, 0x1p-60});
  const VerifyResult result = verify_data(graph, sample_certificate(graph, Evidence::cover));
  CHECK(result.optimal);
  CHECK(result.lower == 1);
  CHECK(result.upper == next_up(1));
}

TEST_CASE("each way of tampering is rejected for its own reason") {
  const Evidence evidence =
      GENERATE(Evidence::cover, Evidence::tree, Evidence::cholesky, Evidence::lanczos);
  const CertificateData good = sample_certificate(sample_graph(), evidence);
  CHECK_THAT(reason_after(good, [](auto& data) { data.upper = next_down(data.upper); }),
             Contains("is claimed"));
  CHECK_THAT(reason_after(good, [](auto& data) { data.upper = NAN; }), Contains("is claimed"));
  CHECK_THAT(reason_after(good, [](auto& data) { data.lower += 1; }), Contains("the set weighs"));
  CHECK_THAT(reason_after(good, [](auto& data) { data.set.push_back(20); }),
             Contains("not stable"));
  CHECK_THAT(reason_after(good, [](auto& data) { data.set.push_back(42); }),
             Contains("not in the graph"));
  CHECK_THAT(reason_after(good, [](auto& data) { erase_leaf(data, 1); }), Contains("2 components"));
  CHECK_THAT(reason_after(good, [](auto& data) { leaves_of(data)[1] = leaves_of(data)[0]; }),
             Contains("component 1"));
  CHECK_THAT(reason_after(good, [](auto& data) { steps_of(data).add(StepKind::fold, {{20}}); }),
             Contains("(fold)"));
  for (const Graph& other : {sample_graph().with_weights({}), sample_graph().complement()}) {
    CHECK_THAT(verify_data(other, good).reason, Contains("another graph"));
  }
}

TEST_CASE("on random graphs, a certificate fits no other claim, set, edge or weight") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Graph graph = disjoint_union(
        with_integer_weights(random_graph(16, 0.3, seed), 1 + seed % 7, seed), paley(13));
    const CertificateData good = sample_certificate(graph, static_cast<Evidence>(seed % 4));
    REQUIRE(verify_data(graph, good).valid);
    const auto survives = [&](const std::function<void(CertificateData&)>& change) {
      CertificateData data = good;
      change(data);
      return verify_data(graph, data).valid;
    };
    CHECK(!survives([&](auto& data) { data.upper -= 1 - random.uniform(); }));
    CHECK(!survives([&](auto& data) {
      data.set.push_back(random.below(graph.vertex_count()));
      data.lower += graph.weight(data.set.back());
    }));
    CHECK(!survives([&](auto& data) { erase_leaf(data, random.below(leaves_of(data).size())); }));

    std::vector<Edge> edges = graph.edges();
    edges.erase(edges.begin() + random.below(edges.size()));
    std::vector weights(graph.weights().begin(), graph.weights().end());
    CHECK(!verify_data(Graph(graph.vertex_count(), edges, weights), good).valid);
    double& weight = weights[random.below(weights.size())];
    weight = next_up(weight);
    CHECK(!verify_data(graph.with_weights(weights), good).valid);
  }
}

TEST_CASE("a dual with a lowered t or a NaN is rejected") {
  const auto good =
      sample_certificate(sample_graph(), GENERATE(Evidence::cholesky, Evidence::lanczos));
  const auto dual_of = [](CertificateData& data) -> Dual& {
    return std::get<DualProof>(leaves_of(data)[0].rule).dual;
  };
  CHECK_THAT(reason_after(good, [&](auto& data) { dual_of(data).t *= 0.9; }),
             Contains("semidefinite"));
  CHECK_THAT(reason_after(good, [&](auto& data) { dual_of(data).off_diagonal[0] = NAN; }),
             Contains("not finite"));
}

TEST_CASE("a set may not hide a negative weight") {
  const Graph graph = edgeless(2).with_weights({3, -1});
  CertificateData data = sample_certificate(graph, Evidence::cover);
  REQUIRE(verify_data(graph, data).valid);
  data.set.push_back(1);
  CHECK(!verify_data(graph, data).valid);
}

TEST_CASE("a certificate of theta takes no proof that holds for alpha alone") {
  const auto theta_of_pentagon = [](RuleSet rules, Evidence evidence) {
    return verify_data(cycle(5),
                       sample_certificate(cycle(5), CertificateKind::theta, rules, evidence));
  };
  CHECK(theta_of_pentagon(RuleSet::theta(), Evidence::cover).upper == 3);
  CHECK_THAT(theta_of_pentagon(RuleSet::stable_set(), Evidence::cover).reason,
             Contains("may change theta"));
  CHECK_THAT(theta_of_pentagon(RuleSet::theta(), Evidence::tree).reason, Contains("search tree"));
}

TEST_CASE("vectors prove a lower bound on theta, and no more than they are worth") {
  auto data = sample_certificate(cycle(5), CertificateKind::theta, {}, Evidence::cholesky);
  data.lower = 2.236;
  CHECK_THAT(verify_data(cycle(5), data).reason, Contains("lower bound"));
  // Lovász's umbrella.
  Factor& factor = leaves_of(data)[0].factor;
  factor.rank = 3;
  for (int v = 0; v < 5; ++v) {
    const double angle = 0.8 * std::numbers::pi * v;
    const double height = std::sqrt(std::cos(0.2 * std::numbers::pi));
    factor.entries.insert(factor.entries.end(), {height, std::cos(angle), std::sin(angle)});
  }
  CHECK(verify_data(cycle(5), data).lower == 2.236);
  data.lower = 2.2361;
  CHECK(!verify_data(cycle(5), data).valid);
}

void damage(ProofNode& proof, Random& random) {
  if (auto* cover = std::get_if<CliqueCover>(&proof.rule)) {
    cover->amounts[random.below(cover->amounts.size())] += random.below(5) - 3;
  } else if (auto* tree = std::get_if<SearchTree>(&proof.rule)) {
    tree->moves[random.below(tree->moves.size())] = random.below(kMoveKinds * tree->order.size());
  } else {
    Dual& dual = std::get<DualProof>(proof.rule).dual;
    dual.t *= 1 - 0.3 * std::pow(random.uniform(), 4);
    for (auto* values : {&dual.q, &dual.diagonal, &dual.off_diagonal}) {
      if (random.below(3) == 0) (*values)[random.below(values->size())] *= 2 * random.uniform();
    }
  }
}

TEST_CASE("however the evidence is changed, no bound under alpha is accepted") {
  int survivors = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    const Graph graph = with_integer_weights(random_graph(14, 0.4, seed), 1 + seed % 3, seed);
    const double alpha = brute_force_alpha(graph);
    const CertificateData good = sample_certificate(graph, CertificateKind::solve, RuleSet::theta(),
                                                    static_cast<Evidence>(seed % 4));
    Random random(seed);
    for (int trial = 0; trial < 10 && !leaves_of(good).empty(); ++trial) {
      CertificateData data = good;
      damage(leaves_of(data)[random.below(leaves_of(data).size())], random);
      survivors += verify_data(graph, data).valid ? 1 : 0;
      data.upper = next_down(alpha);
      REQUIRE(!verify_data(graph, data).valid);
    }
  }
  CHECK(survivors > 20);
}

TEST_CASE("an interrupted check gives no verdict") {
  std::stop_source stop;
  stop.request_stop();
  const auto certificate = as_certificate(sample_certificate(sample_graph(), Evidence::tree));
  CHECK_THROWS_AS(verify(sample_graph(), certificate, {.stop = stop.get_token()}), ResourceError);
}

TEST_CASE("the digest is the SHA-256 of the documented bytes") {
  // From Python's hashlib.
  CHECK(graph_digest(Graph()) ==
        "374708fff7719dd5979ec875d56cd2286f6d3cf7ec317a3b25632aab28ec37bb");
  CHECK(graph_digest(path(3).with_weights({0.5, -0.0, 3})) ==
        "8fc879ad41f8513162f19432b95f9b1cbb58f3f9c7fb30889efbb367e1cfc5ee");
  CHECK(graph_digest(complete(9)) ==
        "151b233cf29540fa6e9be3fdbd0b2ca96dcc60395e57e07253d481b69a013c19");
}

}  // namespace
}  // namespace thetaset
