#include "pipeline/anytime/policy.hpp"

#include <catch2/catch.hpp>
#include <functional>
#include <numeric>

namespace thetaset {
namespace {

// An activity whose claim and gains are functions of the time that the run has spent.
struct Script {
  std::function<double(double)> claim = [](double) { return 1.0; };
  std::function<double(double)> gain_rate = [](double) { return 0.0; };
  double shortest_step = 0;
};

std::function<double(double)> always(double value) {
  return [value](double) { return value; };
}

// The share of the time from `from` to `until` that each script gets.
std::vector<double> time_shares(const std::vector<Script>& scripts, double from, double until) {
  SchedulePolicy policy(scripts.size());
  std::vector<double> shares(scripts.size());
  while (policy.spent() < until) {
    const double now = policy.spent();
    std::vector<double> claims;
    claims.reserve(scripts.size());
    for (const Script& script : scripts) claims.push_back(script.claim(now));
    const std::size_t next = policy.choose(claims).value();
    const double cost = std::max(policy.round_length(claims[next], 1), scripts[next].shortest_step);
    policy.record(next, {claims[next], cost, cost * scripts[next].gain_rate(now)});
    if (now >= from) shares[next] += cost / (until - from);
  }
  return shares;
}

TEST_CASE("activities share the time in proportion to their claims") {
  const auto shares = time_shares({{always(1)}, {always(4)}, {always(0.05)}, {always(0)}}, 0, 200);
  CHECK(shares[0] == Approx(1 / 5.05).epsilon(0.02));
  CHECK(shares[1] == Approx(4 / 5.05).epsilon(0.02));
  CHECK(shares[2] == Approx(0.05 / 5.05).epsilon(0.05));
  CHECK(shares[3] == 0);
}

TEST_CASE("the activity that gains gets more of the time, and the other is not starved") {
  const Script early{.gain_rate = [](double now) { return now < 100 ? 1.0 : 0.0; }};
  const Script late{.gain_rate = [](double now) { return now < 100 ? 0.0 : 1.0; }};
  CHECK(time_shares({early, late}, 10, 100)[0] == Approx(2.0 / 3).margin(0.02));
  CHECK(time_shares({early, late}, 600, 800)[0] == Approx(1.0 / 3).margin(0.02));
}

TEST_CASE("an activity with long steps gets no more time for them") {
  CHECK(time_shares({{}, {.shortest_step = 3}}, 0, 300)[1] == Approx(0.5).margin(0.02));
}

TEST_CASE("an activity that wakes up late does not make up for its idle time") {
  const Script late{[](double now) { return now < 100 ? 0.0 : 1.0; }};
  CHECK(time_shares({{}, late}, 100, 110)[1] == Approx(0.5).margin(0.05));
}

TEST_CASE("rounds that report no cost still pass the turn on") {
  SchedulePolicy policy(2);
  const std::vector<double> claims{1, 1};
  policy.record(policy.choose(claims).value(), {.claim = 1});
  CHECK(policy.choose(claims) == 1);
}

TEST_CASE("with no claim, no one is chosen") {
  CHECK_FALSE(SchedulePolicy(2).choose(std::vector<double>{0, 0}));
}

TEST_CASE("rounds grow with the run and with the graph") {
  SchedulePolicy policy(1);
  const double first = policy.round_length(1, 100);
  CHECK(policy.round_length(1, 1e7) > 100 * first);
  policy.record(0, {.claim = 1, .cost = 10});
  CHECK(policy.round_length(1, 100) > 10 * first);
}

TEST_CASE("components share a round by their claims, and one in debt waits") {
  std::vector<double> credits{0, 0, -5, 0};
  CHECK(share_out(credits, std::vector<double>{1, 3, 4, 0}, 2) == std::vector<std::size_t>{0, 1});
  CHECK(credits == std::vector<double>{0.25, 0.75, -4, 0});

  credits = {-3, -5};
  CHECK(share_out(credits, std::vector<double>{1, 1}, 2) == std::vector<std::size_t>{0});
  CHECK(credits == std::vector<double>{1, -1});
}

}  // namespace
}  // namespace thetaset
