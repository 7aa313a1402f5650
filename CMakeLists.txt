cmake_minimum_required(VERSION 3.25)
project(thetaset VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "The Lovász theta function and maximum weight stable sets, with proofs")

option(THETASET_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(THETASET_USE_CHOLMOD "Factorise with CHOLMOD (GPL-2+) instead of Eigen" ON)
option(THETASET_WARNINGS_AS_ERRORS "Fail on compiler warnings" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(Dependencies)
include(Modules)

# Each folder may use only those above it.
add_subdirectory(src/support)
add_subdirectory(src/graph)
add_subdirectory(src/generate)
add_subdirectory(src/evidence)
add_subdirectory(src/reduce)
add_subdirectory(src/definite)
add_subdirectory(src/io)
add_subdirectory(src/certificate)
add_subdirectory(solver)
add_subdirectory(rounding)
add_subdirectory(src/pipeline)
add_subdirectory(src/batch)
add_subdirectory(src/cli)

if(THETASET_BUILD_TESTS)
  enable_testing()
  add_subdirectory(bench)
  add_subdirectory(tests)
endif()
