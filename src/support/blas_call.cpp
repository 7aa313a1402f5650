#include "support/blas_call.hpp"

#include <mutex>

// These are null unless the library is OpenBLAS.
extern "C" {
[[gnu::weak]] int openblas_get_parallel();
[[gnu::weak]] int openblas_get_num_threads();
[[gnu::weak]] void openblas_set_num_threads(int threads);
}

namespace thetaset {
namespace {

// The library is one for the whole process, and so is this account of it.
constinit std::mutex blas_mutex;
int running_blas_calls = 0;
int hosts_blas_threads = 1;

}  // namespace

BlasCall::BlasCall()
    : build_(openblas_get_parallel != nullptr ? static_cast<Build>(openblas_get_parallel())
                                              : Build::other) {
  if (build_ == Build::serial) blas_mutex.lock();
  if (build_ != Build::pthread) return;
  const std::scoped_lock lock(blas_mutex);
  if (running_blas_calls++ > 0) return;
  hosts_blas_threads = openblas_get_num_threads();
  openblas_set_num_threads(1);
}

BlasCall::~BlasCall() {
  if (build_ == Build::serial) blas_mutex.unlock();
  if (build_ != Build::pthread) return;
  const std::scoped_lock lock(blas_mutex);
  if (--running_blas_calls == 0) openblas_set_num_threads(hosts_blas_threads);
}

}  // namespace thetaset
