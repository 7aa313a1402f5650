#include "support/blas_call.hpp"

#include <omp.h>

#include <mutex>

extern "C" {
int openblas_get_parallel();
int openblas_get_num_threads();
void openblas_set_num_threads(int threads);
}

// A generic LAPACK may still turn out to be OpenBLAS at run time; if not, these are null. Where we
// link OpenBLAS itself they are ordinary references, since weak ones draw nothing from an archive.
#ifndef THETASET_LAPACK_IS_OPENBLAS
#pragma weak openblas_get_parallel
#pragma weak openblas_get_num_threads
#pragma weak openblas_set_num_threads
#endif

namespace thetaset {
namespace {

#ifdef THETASET_LAPACK_IS_OPENBLAS
bool is_openblas() { return true; }
#else
bool is_openblas() { return openblas_get_parallel != nullptr; }
#endif

// The library is one for the whole process, and so is this account of it.
constinit std::mutex blas_mutex;
int running_blas_calls = 0;
int hosts_blas_threads = 1;

}  // namespace

BlasCall::BlasCall()
    : build_(is_openblas() ? static_cast<Build>(openblas_get_parallel()) : Build::other),
      callers_team_size_(omp_get_max_threads()) {
  omp_set_num_threads(1);
  if (build_ == Build::serial) blas_mutex.lock();
  if (build_ != Build::pthread) return;
  const std::scoped_lock lock(blas_mutex);
  if (running_blas_calls++ > 0) return;
  hosts_blas_threads = openblas_get_num_threads();
  openblas_set_num_threads(1);
}

BlasCall::~BlasCall() {
  omp_set_num_threads(callers_team_size_);
  if (build_ == Build::serial) blas_mutex.unlock();
  if (build_ != Build::pthread) return;
  const std::scoped_lock lock(blas_mutex);
  if (--running_blas_calls == 0) openblas_set_num_threads(hosts_blas_threads);
}

}  // namespace thetaset
