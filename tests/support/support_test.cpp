#include <omp.h>

#include <atomic>
#include <catch2/catch.hpp>
#include <cmath>
#include <thread>

#include "arithmetic/directed.hpp"
#include "support/budget.hpp"
#include "support/threads.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {

TEST_CASE("directed sums enclose the exact sum and keep an exact one") {
  CHECK(add_up(1, 0x1p-80) == 1 + 0x1p-52);
  CHECK(add_down(1, 0x1p-80) == 1);
  CHECK(add_down(1, -0x1p-80) == 1 - 0x1p-53);
  CHECK(add_up(0.5, 0.25) == 0.75);
  CHECK(add_down(0.5, 0.25) == 0.75);
}

TEST_CASE("a budget expires at its deadline or on request") {
  std::stop_source source;
  const Budget budget(RunOptions{.time_limit = 1e30, .stop = source.get_token()});
  CHECK_FALSE(budget.expired());
  CHECK(budget.within(0).expired());
  CHECK_FALSE(budget.within(0).interrupted());
  source.request_stop();
  CHECK(budget.expired());
}

TEST_CASE("a team does each piece once, and passes a failure on") {
  const int threads = GENERATE(1, 3);
  std::vector<int> runs(100);
  share_in_team(100, threads, [&](int index) { ++runs[index]; });
  CHECK(runs == std::vector<int>(100, 1));
  const auto fail_late = [](int index) {
    if (index == 9) throw InputError("passed on");
  };
  CHECK_THROWS_AS(share_in_team(10, threads, fail_late), InputError);
}

TEST_CASE("each task runs once") {
  std::vector<int> runs(100);
  run_tasks(runs.size(), GENERATE(1, 3), [&](std::size_t index) { ++runs[index]; });
  CHECK(runs == std::vector<int>(100, 1));
}

TEST_CASE("work beside a side job gets its thread once that has ended") {
  std::atomic<bool> may_end = false;
  const auto aside = [&] { may_end.wait(false); };
  const auto work = [&](const Budget& share) {
    CHECK(share.threads() == 2);
    may_end = true;
    may_end.notify_one();
    while (share.threads() == 2 && !share.expired()) std::this_thread::yield();
    CHECK(share.threads() == 3);
  };
  run_beside(aside, work, Budget().with_threads(3).within(60));
}

TEST_CASE("the failure of a side job reaches the caller") {
  const auto aside = [] { throw ResourceError("no room"); };
  const Budget budget = Budget().with_threads(GENERATE(1, 2));
  CHECK_THROWS_AS(run_beside(
                      aside, [](const Budget&) {}, budget),
                  ResourceError);
}

TEST_CASE("a bad option is named with its value and its rule") {
  SolveOptions options;
  CHECK_NOTHROW(validate(options));
  options.tolerance = NAN;
  CHECK_THROWS_WITH(validate(options), "tolerance is nan, but must be between 0 and 1");
}

}  // namespace thetaset
