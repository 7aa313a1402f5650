#include "pipeline/engine/schedule/policy.hpp"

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
  int useful_threads = 1;
};

std::function<double(double)> always(double value) {
  return [value](double) { return value; };
}

// The share of the time from `from` to `until` that each script gets.
std::vector<double> time_shares(const std::vector<Script>& scripts, double from, double until,
                                int threads = 1) {
  SchedulePolicy policy(scripts.size());
  std::vector<double> shares(scripts.size());
  while (policy.spent() < until) {
    const double now = policy.spent();
    std::vector<Request> requests;
    requests.reserve(scripts.size());
    for (const Script& script : scripts) {
      requests.push_back({script.claim(now), script.useful_threads, script.shortest_step});
    }
    const Epoch epoch = policy.plan(requests, threads, 1);
    for (const auto [k, given] : epoch.turns) {
      const double cost = epoch.length * std::min(given, scripts[k].useful_threads);
      policy.record(k, {requests[k].claim, cost, cost * scripts[k].gain_rate(now)});
      if (now >= from) shares[k] += cost / (until - from);
    }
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

TEST_CASE("a serial activity runs beside a wide one, and leaves it all the other threads") {
  const auto shares = time_shares({{}, {.useful_threads = 32}}, 0, 500, 8);
  CHECK(shares[0] == Approx(1.0 / 8).margin(0.01));
  CHECK(shares[1] == Approx(7.0 / 8).margin(0.01));
}

TEST_CASE("a long step waits until it is due, and holds no leader up") {
  const std::vector<Request> requests{{.claim = 1, .least_work = 5}, {.claim = 1}};
  SchedulePolicy policy(2);
  const Epoch first = policy.plan(requests, 4, 1);
  REQUIRE(first.turns.size() == 1);
  CHECK((first.turns[0].activity == 1 && first.turns[0].threads == 4));
  policy.record(1, {.claim = 1, .cost = 6});
  const Epoch second = policy.plan(requests, 4, 1);
  CHECK((second.turns.size() == 2 && second.turns[0].activity == 0 && second.length == 5));
}

TEST_CASE("turns that report no cost still pass the lead on") {
  SchedulePolicy policy(2);
  const std::vector<Request> requests{{1}, {1}};
  policy.record(policy.plan(requests, 1, 1).turns.at(0).activity, {.claim = 1});
  CHECK(policy.plan(requests, 1, 1).turns.at(0).activity == 1);
}

TEST_CASE("with no claim, no one is chosen") {
  CHECK(SchedulePolicy(2).plan(std::vector<Request>(2), 1, 1).turns.empty());
}

TEST_CASE("epochs grow with the run and with the graph") {
  SchedulePolicy policy(1);
  const std::vector<Request> requests{{1}};
  const double first = policy.plan(requests, 1, 100).length;
  CHECK(policy.plan(requests, 1, 1e7).length > 100 * first);
  policy.record(0, {.claim = 1, .cost = 10});
  CHECK(policy.plan(requests, 1, 100).length > 10 * first);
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
