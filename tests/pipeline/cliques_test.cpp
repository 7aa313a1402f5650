#include <algorithm>
#include <catch2/catch.hpp>

#include "arithmetic/random.hpp"
#include "checker/certificate_data.hpp"
#include "checker/digest.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "helpers/seeds.hpp"
#include "pipeline/routes/cliques/attempts.hpp"
#include "pipeline/routes/cliques/clique_ledger.hpp"
#include "pipeline/routes/cliques/sparse_cliques.hpp"
#include "solver/cliques/degeneracy.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/verify.hpp"

namespace thetaset {
namespace {

SolveOptions certifying(int threads = 1) {
  SolveOptions options;
  options.threads = threads;
  options.certify = true;
  return options;
}

// Unit, integer or real weights, or integers of any sign.
Graph small_clique_graph(std::uint64_t seed) {
  Graph graph = testing::random_graph(seed % 19, 0.2 + 0.15 * (seed % 5), seed);
  if (seed % 4 == 0) return graph;
  if (seed % 4 == 1) return testing::with_real_weights(graph, 3, seed);
  graph = testing::with_integer_weights(graph, 6, seed);
  std::vector<double> weights(graph.weights().begin(), graph.weights().end());
  for (double& weight : weights) weight -= seed % 4 == 2 ? 0 : 2;
  return graph.with_weights(weights);
}

void require_certified(const Graph& graph, const SolveResult& result) {
  const VerifyResult verdict = verify_clique(graph, result.certificate.value(), certifying());
  INFO(verdict.reason);
  REQUIRE(verdict.valid);
  REQUIRE(verdict.lower == result.weight);
  REQUIRE(verdict.upper == result.upper_bound);
  REQUIRE(verdict.optimal == result.optimal);
  REQUIRE(verdict.proof == result.proof);
}

VerifyResult verdict_on(const Graph& graph, CertificateData data) {
  return verify_clique(graph, Certificate(std::make_shared<CertificateData>(std::move(data))),
                       certifying());
}

// It claims a bound just under ω, with an empty set, and changes one more thing to support that.
CertificateData false_claim(const Graph& graph, CertificateData data, Random& random) {
  auto& rule = std::get<CliqueOrder>(data.proof.rule);
  --rule.bound;
  data.set.clear();
  data.lower = 0;
  data.upper = WeightUnit(graph).value_up(rule.bound);
  const int change = random.below(5);
  if (change == 0) random.shuffle(rule.order);
  if (change == 1) rule.order[random.below(rule.order.size())] = random.below(20) - 1;
  if (change == 2 || change == 3) {
    const Vertex v = random.below(graph.vertex_count() + 2) - 1;
    if (change == 2) {
      rule.core = v;
    } else {
      rule.vertices.push_back(v);
      rule.rivals.push_back(random.below(9) - 2);
    }
    data.proof.children.resize(child_count(data.proof.rule));
  }
  return data;
}

TEST_CASE("the cliques of small graphs are those of brute force, and no lower bound verifies") {
  for (std::uint64_t seed = 1; seed <= testing::seed_count(600); ++seed) {
    INFO("seed " << seed);
    const Graph graph = small_clique_graph(seed);
    const Graph complement = graph.complement();
    const SolveResult result = solve_sparse_cliques(graph, certifying(), {});
    REQUIRE(result.optimal);
    REQUIRE(testing::is_maximal_stable(complement, result.set));
    REQUIRE(result.weight == Approx(testing::brute_force_alpha(complement)).epsilon(1e-14));
    require_certified(graph, result);
    if (result.set.empty()) continue;
    Random random(seed);
    REQUIRE_FALSE(verdict_on(graph, false_claim(graph, result.certificate->data(), random)).valid);
  }
}

TEST_CASE("a core and problems that go to solve have proofs that verify") {
  const SolveOptions options = certifying();
  for (std::uint64_t seed = 1; seed <= testing::seed_count(300); ++seed) {
    INFO("seed " << seed);
    const Graph graph = small_clique_graph(seed);
    const OrderedGraph ordered(graph, degeneracy_order(graph, {}));
    CliqueLedger ledger(ordered, {});
    CliqueAttempts attempts(ordered, options);
    const Effort effort{.solves = true};
    ledger.merge_core(graph.vertex_count() * static_cast<Vertex>(seed % 3) / 2);
    for (const CliqueProblem core : ledger.hard_problems()) {
      ledger.record(core, attempts.at_core(ledger.core(), 0, effort, {}));
    }
    for (const CliqueProblem problem : ledger.take_fresh(graph.vertex_count())) {
      ledger.record(problem, attempts.at_vertex(problem.vertex, ledger.weight(), effort, {}));
    }
    const double omega = ordered.unit().value_nearest(ledger.weight());
    REQUIRE(omega == Approx(testing::brute_force_alpha(graph.complement())).epsilon(1e-14));
    const CertificateData data{
        CertificateKind::solve, graph_digest(graph), omega, ordered.unit().value_up(ledger.bound()),
        ledger.clique(),        ledger.take_proof()};
    REQUIRE(verdict_on(graph, data).optimal);
    if (omega == 0) continue;
    Random random(seed);
    REQUIRE_FALSE(verdict_on(graph, false_claim(graph, data, random)).valid);
  }
}

TEST_CASE("a certificate holds for its own problem alone, by either route") {
  const Graph graph = testing::random_graph(600, 0.01, 1);
  const Graph complement = graph.complement();
  const Certificate of_cliques = solve_clique(graph, certifying()).certificate.value();
  REQUIRE(std::holds_alternative<CliqueOrder>(of_cliques.data().proof.rule));
  CHECK(verify_clique(graph, of_cliques).optimal);
  CHECK(verify(complement, of_cliques).optimal);
  CHECK_FALSE(verify(graph, of_cliques).valid);
  CHECK_FALSE(verify_clique(complement, of_cliques).valid);
  CHECK_FALSE(verify_clique(testing::with_integer_weights(graph, 2, 1), of_cliques).valid);

  SolveOptions at_once = certifying();
  at_once.time_limit = 0;
  CHECK(verify_clique(graph, solve(complement, at_once).certificate.value()).valid);
  CHECK_FALSE(verify_clique(graph, solve(graph, at_once).certificate.value()).valid);

  CertificateData other_set = of_cliques.data();
  other_set.set.back() = other_set.set.front();
  CHECK(verdict_on(graph, other_set).reason == "the set is not a clique");
}

TEST_CASE("a dual cannot round a light vertex away where a rival has doubled the unit") {
  const Graph graph = testing::complete(3).with_weights({0x1p100, 3 * 0x1p122, 1});
  const Units heavy = Units{3} << 122;
  const Units pair = heavy + (Units{1} << 100);
  CliqueCover single{.amounts = {heavy / 2}};
  single.cliques.push_back(std::vector<Vertex>{0});
  const ProofNode parts{Split{2}, {{DualProof{{1.01, {-1}, {1}, {}}}}, {single}}};
  const CertificateData data{
      .digest = graph_digest(graph),
      .lower = static_cast<double>(pair),
      .upper = static_cast<double>(pair),
      .set = {0, 1},
      .proof = node_above(CliqueOrder{{0, 1, 2}, pair, {0}, {Units{1} << 123}},
                          {Branch{2}, {{CliqueCover{}}, parts}})};
  const VerifyResult verdict =
      verify_clique(graph, Certificate(std::make_shared<const CertificateData>(data)));
  CHECK(!verdict.valid);
  CHECK_THAT(verdict.reason, Catch::Contains("does not cover the weight"));
}

TEST_CASE("a dense graph goes through its complement") {
  const SolveResult result = solve_clique(testing::paley(29), certifying());
  CHECK(result.weight == 4);
  CHECK(std::holds_alternative<Reduction>(result.certificate.value().data().proof.rule));
}

TEST_CASE("the threads change no bound on cliques, and a run repeats") {
  const Graph graph = testing::with_integer_weights(testing::random_graph(700, 0.1, 1), 50, 1);
  const SolveResult result = solve_clique(graph, certifying(2));
  require_certified(graph, result);
  CHECK(result.optimal);
  CHECK(solve_clique(graph, certifying(2)).set == result.set);
  CHECK(solve_clique(graph, certifying(1)).weight == result.weight);
}

TEST_CASE("a run on cliques ends once it has the gap that was asked for") {
  const Graph graph = testing::random_graph(700, 0.1, 1);
  SolveOptions options = certifying();
  options.gap = 0.7;
  const SolveResult result = solve_clique(graph, options);
  CHECK(result.status == SolveStatus::finished);
  CHECK(result.gap <= 0.7);
  require_certified(graph, result);
}

TEST_CASE("a hard core in a sparse graph has a proved bound under any time limit", "[heavy]") {
  const Graph graph =
      testing::disjoint_union(testing::random_graph(300, 0.9, 1), testing::cycle(5000));
  SolveOptions options = certifying();
  options.time_limit = GENERATE(0.0, 0.02, 0.6);
  options.initial_set = {300, 301};
  const SolveResult result = solve_clique(graph, options);
  CHECK(result.status == SolveStatus::time_limit);
  CHECK(result.weight >= 2);
  require_certified(graph, result);

  options.initial_set = {300, 302};
  CHECK_THROWS_AS(solve_clique(graph, options), InputError);
}

}  // namespace
}  // namespace thetaset
