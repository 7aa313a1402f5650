thetaset_add_program_tests(batch test_batch.py test_resume.py)

if(TARGET thetaset_mpi_program)
  thetaset_add_program_tests(batch_mpi test_mpi.py)
  set_property(TEST batch_mpi APPEND PROPERTY ENVIRONMENT THETASET_MPIEXEC=${MPIEXEC_EXECUTABLE})

  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  thetaset_add_program(mpi_without_threads mpi-without-threads
    ${PROJECT_SOURCE_DIR}/src/cli/mpi_main.cpp thetaset_cluster MPI::MPI_CXX)
  target_sources(mpi_without_threads PRIVATE mpi_without_threads.cpp)
endif()

add_executable(shares_stress shares_stress.cpp ${PROJECT_SOURCE_DIR}/src/batch/shares.cpp)
thetaset_set_flags(shares_stress)
target_include_directories(shares_stress PRIVATE
  ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/src/trusted)
add_test(NAME batch_shares COMMAND shares_stress)

# ThreadSanitizer does not run beside AddressSanitizer, nor on every kernel.
include(CheckCXXSourceRuns)
block()
  set(CMAKE_REQUIRED_FLAGS -fsanitize=thread)
  check_cxx_source_runs("int main() {}" THETASET_HAS_THREAD_SANITIZER)
endblock()
if(THETASET_HAS_THREAD_SANITIZER)
  target_compile_options(shares_stress PRIVATE -fsanitize=thread)
  target_link_options(shares_stress PRIVATE -fsanitize=thread)
endif()
