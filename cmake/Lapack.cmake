# Finds LAPACK, and says how its threads will be controlled. The library decides that again at run
# time (src/support/blas_call.hpp), since the system may swap one build for another.
find_package(LAPACK REQUIRED)

include(CheckFunctionExists)
block()
  set(CMAKE_REQUIRED_LIBRARIES LAPACK::LAPACK)
  check_function_exists(openblas_get_parallel THETASET_LAPACK_IS_OPENBLAS)
endblock()

if(NOT THETASET_LAPACK_IS_OPENBLAS)
  message(WARNING
    "This LAPACK does not identify itself as OpenBLAS. The reference LAPACK works, on one thread, "
    "and so does a library that takes its threads from OpenMP. Set any other to one thread: "
    "--threads does not limit its workers, and the proofs cannot set their floating-point mode.")
  return()
endif()

if(NOT CMAKE_CROSSCOMPILING)
  try_run(THETASET_OPENBLAS_BUILD THETASET_OPENBLAS_ANSWERS
    SOURCE_FROM_CONTENT openblas_build.c
      "int openblas_get_parallel(void); int main(void) { return openblas_get_parallel(); }"
    LINK_LIBRARIES LAPACK::LAPACK)
  if(THETASET_OPENBLAS_BUILD STREQUAL 0)
    message(STATUS "OpenBLAS is the serial build: calls into it will take turns. "
                   "Its OpenMP build is faster on several cores.")
  endif()
endif()
