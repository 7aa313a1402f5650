# Every library comes from the system. scripts/install-deps names the Debian packages, and
# environment.yml those of conda-forge.

# A conda environment's compiler has a C library of its own, which the system's libraries may not fit.
if(DEFINED ENV{CONDA_PREFIX})
  set(conda_prefix $ENV{CONDA_PREFIX})
  cmake_path(IS_PREFIX conda_prefix ${CMAKE_CXX_COMPILER} NORMALIZE compiler_is_condas)
  if(compiler_is_condas)
    list(APPEND CMAKE_PREFIX_PATH ${conda_prefix})
  endif()
endif()

find_package(Threads REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(TBB REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)  # Eigen 5 does not answer to a request for 3.4.
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "thetaset needs Eigen 3.4 or later, and this is ${Eigen3_VERSION}")
endif()
find_package(Spectra REQUIRED)
find_package(HWY REQUIRED)
find_package(CaDiCaL REQUIRED)
include(Lapack)
find_package(fmt REQUIRED)
if(fmt_VERSION VERSION_GREATER_EQUAL 12)  # Its core.h declares fmt::format only on request.
  add_compile_definitions(FMT_DEPRECATED_HEAVY_CORE)
endif()
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
if(THETASET_BUILD_PROGRAM)
  find_package(CLI11 REQUIRED)
endif()
if(THETASET_USE_SUITESPARSE)
  find_package(AMD REQUIRED)
endif()
