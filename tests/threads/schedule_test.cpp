// solve() and verify() on more threads than most machines have.

#include <catch2/catch.hpp>

#include "../pipeline/check_solve.hpp"
#include "helpers/graphs.hpp"
#include "pipeline/engine/schedule/schedule.hpp"
#include "thetaset/generate.hpp"

namespace thetaset::testing {
namespace {

SolveOptions on_threads(int threads) {
  SolveOptions options;
  options.threads = threads;
  return options;
}

TEST_CASE("many threads prove alpha of components of many sizes") {
  Graph graph;
  for (const Vertex n : {2500, 600, 500, 200, 30, 30, 9}) {
    graph = disjoint_union(graph, with_integer_weights(random_band(n, 12, 0.3, n), 50, n));
  }
  SolveOptions options = on_threads(GENERATE(8, 32));
  options.reductions = GENERATE(true, false);
  options.time_limit = 600;
  CHECK(check_solve(graph, options, banded_alpha(graph)).optimal);
}

TEST_CASE("a large bipartite graph that no cheap rule shrinks is proved by its sides") {
  const Graph graph = generate("hypercube", {15});
  CHECK(check_solve(graph, on_threads(8), 1 << 14).optimal);
}

TEST_CASE("a run on many threads repeats exactly, and its proof holds on any") {
  const Graph graph = disjoint_union(generate("random", {260, 1100}, {.max_weight = 30}),
                                     generate("geometric", {1200, 22}, {.max_weight = 30}));
  SolveOptions options = on_threads(GENERATE(8, 32));
  options.certify = true;
  options.gap = 0.025;
  const SolveResult first = solve(graph, options);
  const SolveResult second = solve(graph, options);
  CHECK(bool{first.set == second.set});
  CHECK(first.upper_bound == second.upper_bound);
  CHECK(first.stages.size() == second.stages.size());
  for (const int threads : {1, 32}) {
    const VerifyResult verdict = verify(graph, first.certificate.value(), {.threads = threads});
    CHECK((verdict.valid && verdict.upper == first.upper_bound && verdict.proof == first.proof));
  }
}

TEST_CASE("a large irregular graph gets a fair answer with a proof, and progress from the start") {
  const Graph graph = generate("random", {70'000, 280'000}, {.max_weight = 200});
  SolveOptions options = on_threads(8);
  options.certify = true;
  options.gap = 0.22;  // The greedy set and cover leave 0.26.
  std::vector<Progress> reports;
  options.on_progress = [&](const Progress& progress) { reports.push_back(progress); };
  const SolveResult result = solve(graph, options);
  CHECK(result.gap <= 0.22);
  CHECK(is_maximal_stable(graph, result.set));
  CHECK((reports.front().stage == "reduce" && reports.front().lower == 0));
  CHECK(verify(graph, result.certificate.value(), {.threads = 32}).valid);
  const VerifyResult other = verify(graph.with_weights({}), *result.certificate, {.threads = 8});
  CHECK_THAT(other.reason, Catch::Contains("another graph"));
}

// Posts one set of a 5-cycle in its only turn, and notes what it could see then.
template <Vertex first, Vertex second>
class Poster final : public Activity {
 public:
  using Activity::Activity;
  double claim() const override { return has_posted_ ? 0 : 1; }
  int useful_threads() const override { return 1; }
  double advance(double work, const Budget& /*budget*/, Findings& found) override {
    has_posted_ = true;
    sets_seen = open_.board.new_sets.size();
    found.sets.push_back({first, second});
    return work;
  }
  static std::unique_ptr<Activity> make(const OpenComponent& open) {
    return std::make_unique<Poster>(open);
  }

  static inline std::size_t sets_seen = 0;

 private:
  bool has_posted_ = false;
};

TEST_CASE("activities side by side see each other's findings only after their epoch") {
  const SolveOptions options = on_threads(GENERATE(1, 8));
  const Graph graph = cycle(5);
  const Budget budget(options);
  Run run(graph, CertificateKind::solve, RuleSet::none(), options, budget);
  run_schedule(run, options, {{{"first", Poster<0, 2>::make}, {"second", Poster<1, 3>::make}}});
  CHECK(Poster<1, 3>::sets_seen == (options.threads == 1 ? 1 : 0));
  CHECK(run.stages().back().name == "second");
}

}  // namespace
}  // namespace thetaset::testing
