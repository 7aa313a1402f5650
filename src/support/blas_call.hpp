// What one call into BLAS or LAPACK needs from the library that happens to be loaded.
//
// Systems such as Debian swap OpenBLAS's builds without relinking, so we ask at run time:
//   - Its OpenMP build follows with_library_threads, and needs nothing more.
//   - Its pthread build has one thread count for the whole process, and workers of its own, whose
//     floating-point mode we cannot set. It is held to one thread while any call of ours runs.
//   - Its serial build is safe on several threads only if it was compiled with locks, which it does
//     not tell. Our calls take turns.
// Any other library is called as it is. The reference LAPACK has no threads and no shared state.

#pragma once

namespace thetaset {

/// Lives for the length of one call. The routines of arithmetic/fortran.hpp each hold one.
class BlasCall {
 public:
  BlasCall();
  ~BlasCall();
  BlasCall(const BlasCall&) = delete;
  BlasCall& operator=(const BlasCall&) = delete;

 private:
  /// Numbered as openblas_get_parallel() does.
  enum class Build { other = -1, serial = 0, pthread = 1, openmp = 2 };

  Build build_;
};

}  // namespace thetaset
