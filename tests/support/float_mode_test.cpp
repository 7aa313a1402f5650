#include "support/float_mode.hpp"

#include <omp.h>

#include <atomic>
#include <catch2/catch.hpp>
#include <thread>

#include "helpers/host_float_mode.hpp"
#include "support/abandon.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

using namespace testing;

// Calls run(probe) as a host does that has its own mode on a thread and on that thread's OpenMP
// pool. Every probe must find the default mode, and the host its own again afterwards.
void check_default_mode_in(const std::function<void(const std::function<void()>&)>& run) {
  constexpr int kPool = 3;
  std::atomic<int> probes = 0;
  std::atomic<int> in_wrong_mode = 0;
  std::atomic<int> not_restored = 0;
  std::thread([&] {
    set_host_float_mode();  // LLVM's OpenMP undoes what a region sets on this thread.
#pragma omp parallel num_threads(kPool)
    set_host_float_mode();
    run([&] {
      ++probes;
      if (!computes_in_default_mode()) ++in_wrong_mode;
    });
#pragma omp parallel num_threads(kPool)
    if (computes_in_default_mode()) ++not_restored;
  }).join();
  CHECK(probes > 0);
  CHECK(in_wrong_mode == 0);
  CHECK(not_restored == 0);
}

}  // namespace

TEST_CASE("the guard undoes flush-to-zero and each rounding direction, and puts them back") {
  const int direction = GENERATE(FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO);
  const auto holds_and_restores = [&] {
    const bool was_default = computes_in_default_mode();
    {
      const DefaultFloatMode float_mode;
      if (!computes_in_default_mode()) return false;
    }
    return computes_in_default_mode() == was_default && std::fegetround() == direction;
  };
  CHECK(in_host_float_mode(holds_and_restores, direction));
}

TEST_CASE("a mode that a callback sets does not outlive the guard") {
  {
    const DefaultFloatMode float_mode;
    set_host_float_mode();
  }
  CHECK(computes_in_default_mode());
}

TEST_CASE("every thread that works for the library is in the default mode") {
  const int threads = GENERATE(1, 3);
  SECTION("a team") {
    check_default_mode_in([&](const auto& probe) { run_in_team(threads, [&](int) { probe(); }); });
  }
  SECTION("tasks") {
    check_default_mode_in(
        [&](const auto& probe) { run_tasks(1000, threads, [&](std::size_t) { probe(); }); });
  }
  SECTION("a side job") {
    check_default_mode_in([&](const auto& probe) {
      run_beside(
          probe, [&](const Budget&) { probe(); }, Budget().with_threads(threads));
    });
  }
  SECTION("a call that may be abandoned, short or long") {
    check_default_mode_in([&](const auto& probe) { run_or_abandon(threads - 1, Budget(), probe); });
  }
}

}  // namespace thetaset
