// The BLAS and LAPACK routines that the Cholesky proof, the dense solvers and the rounding use.
// Each holds a BlasCall, so it keeps to the calling thread with any build of OpenBLAS.

#pragma once

#include <type_traits>

#include "support/blas_call.hpp"

namespace thetaset::lapack::fortran {

// Fortran takes every argument by address, which is how C++ passes a reference.
using Flag = const char&;
using Int = const int&;

template <typename Real>
using Sytrd = void(Flag, Int, Real*, Int, Real*, Real*, Real*, Real*, Int, int&);
template <typename Real>
using Stedc = void(Flag, Int, Real*, Real*, Real*, Int, Real*, Int, int*, Int, int&);
template <typename Real>
using Ormtr = void(Flag, Flag, Flag, Int, Int, Real*, Int, Real*, Real*, Int, Real*, Int, int&);

namespace raw {

// The assembler names keep these apart from other libraries' declarations of the same routines.
Sytrd<float> ssytrd asm("ssytrd_");
Sytrd<double> dsytrd asm("dsytrd_");
Stedc<float> sstedc asm("sstedc_");
Stedc<double> dstedc asm("dstedc_");
Ormtr<float> sormtr asm("sormtr_");
Ormtr<double> dormtr asm("dormtr_");
void dsyrk(Flag, Flag, Int, Int, const double&, const double*, Int, const double&, double*,
           Int) asm("dsyrk_");
void dpotrf(Flag, Int, double*, Int, int&) asm("dpotrf_");
void dpotri(Flag, Int, double*, Int, int&) asm("dpotri_");
void dtrsv(Flag, Flag, Flag, Int, const double*, Int, double*, Int) asm("dtrsv_");
void dtrsm(Flag, Flag, Flag, Flag, Int, Int, const double&, const double*, Int, double*,
           Int) asm("dtrsm_");
void dgemm(Flag, Flag, Int, Int, Int, const double&, const double*, Int, const double*, Int,
           const double&, double*, Int) asm("dgemm_");
void sgemm(Flag, Flag, Int, Int, Int, const float&, const float*, Int, const float*, Int,
           const float&, float*, Int) asm("sgemm_");
void sgemv(Flag, Int, Int, const float&, const float*, Int, const float*, Int, const float&, float*,
           Int) asm("sgemv_");

}  // namespace raw

/// The routine, with the same parameters, inside a BlasCall.
template <auto kRoutine, typename = decltype(kRoutine)>
struct Guarded;
template <auto kRoutine, typename... Parameters>
struct Guarded<kRoutine, void (*)(Parameters...)> {
  static void call(Parameters... arguments) {
    const BlasCall guard;
    kRoutine(arguments...);
  }
};

inline constexpr auto ssytrd = &Guarded<&raw::ssytrd>::call;
inline constexpr auto dsytrd = &Guarded<&raw::dsytrd>::call;
inline constexpr auto sstedc = &Guarded<&raw::sstedc>::call;
inline constexpr auto dstedc = &Guarded<&raw::dstedc>::call;
inline constexpr auto sormtr = &Guarded<&raw::sormtr>::call;
inline constexpr auto dormtr = &Guarded<&raw::dormtr>::call;
inline constexpr auto dsyrk = &Guarded<&raw::dsyrk>::call;
inline constexpr auto dpotrf = &Guarded<&raw::dpotrf>::call;
inline constexpr auto dpotri = &Guarded<&raw::dpotri>::call;
inline constexpr auto dtrsv = &Guarded<&raw::dtrsv>::call;
inline constexpr auto dtrsm = &Guarded<&raw::dtrsm>::call;
inline constexpr auto dgemm = &Guarded<&raw::dgemm>::call;
inline constexpr auto sgemm = &Guarded<&raw::sgemm>::call;
inline constexpr auto sgemv = &Guarded<&raw::sgemv>::call;

/// Of two routines, the one for `Real`.
template <typename Real, typename Single, typename Double>
constexpr auto in_precision(Single* for_float, Double* for_double) {
  if constexpr (std::is_same_v<Real, float>) {
    return for_float;
  } else {
    return for_double;
  }
}

}  // namespace thetaset::lapack::fortran
