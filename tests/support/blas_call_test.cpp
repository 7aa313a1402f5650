// This program stands in for OpenBLAS, so that each of its builds is tested on any machine.

#include <omp.h>

#include <atomic>
#include <catch2/catch.hpp>
#include <thread>

#include "arithmetic/fortran.hpp"
#include "support/threads.hpp"

namespace {

constexpr int kSerialBuild = 0;
constexpr int kPthreadBuild = 1;
constexpr int kOpenMpBuild = 2;
constexpr int kHostsThreads = 8;

int build = kOpenMpBuild;
std::atomic<int> library_threads = kHostsThreads;
std::atomic<int> running = 0;
std::atomic<int> overlapping_calls = 0;
std::atomic<int> threaded_calls = 0;

void call_from_several_threads(int which_build) {
  build = which_build;
  overlapping_calls = threaded_calls = 0;
  thetaset::run_in_team(4, [](int) {
    int info = 0;
    for (int k = 0; k < 200; ++k) thetaset::lapack::fortran::dpotrf('L', 0, nullptr, 1, info);
  });
}

}  // namespace

extern "C" {
int openblas_get_parallel() { return build; }
int openblas_get_num_threads() { return library_threads; }
void openblas_set_num_threads(int threads) { library_threads = threads; }
}

void thetaset::lapack::fortran::raw::dpotrf(Flag, Int, double*, Int, int&) {
  if (++running > 1) ++overlapping_calls;
  std::this_thread::yield();
  if ((build == kOpenMpBuild ? omp_get_max_threads() : library_threads.load()) > 1)
    ++threaded_calls;
  --running;
}

TEST_CASE("calls into OpenBLAS's serial build take turns") {
  call_from_several_threads(kSerialBuild);
  CHECK(overlapping_calls == 0);
}

TEST_CASE("OpenBLAS's pthread build keeps to one thread, and the host gets its count back") {
  call_from_several_threads(kPthreadBuild);
  CHECK(threaded_calls == 0);
  CHECK(library_threads == kHostsThreads);
}

TEST_CASE("OpenBLAS's OpenMP build keeps to one thread, and the host gets its team size back") {
  omp_set_num_threads(kHostsThreads);
  call_from_several_threads(kOpenMpBuild);
  int info = 0;
  thetaset::lapack::fortran::dpotrf('L', 0, nullptr, 1, info);
  CHECK(threaded_calls == 0);
  CHECK(omp_get_max_threads() == kHostsThreads);
}
