// Keeps one call into BLAS or LAPACK on the calling thread. The library's own threads would spin on
// a busy machine, round in ways that depend on their number, and have a floating-point mode that we
// did not set. The callers share strips of their matrices among our threads instead.
//
// Systems such as Debian swap OpenBLAS's builds without relinking, so we ask at run time:
//   - Its OpenMP build follows OpenMP's default team size, which we set to one.
//   - Its pthread build has one thread count for the whole process. It is held to one while any
//   call
//     of ours runs.
//   - Its serial build is safe on several threads only if it was compiled with locks, which it does
//     not tell. Our calls take turns.
// Any other library is treated like the first. The reference LAPACK has no threads at all.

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
  int callers_team_size_;
};

}  // namespace thetaset
