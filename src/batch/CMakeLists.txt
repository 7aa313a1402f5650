thetaset_add_module(batch
  SOURCES batch.cpp csv.cpp inputs.cpp job.cpp ledger.cpp result_line.cpp results_file.cpp shares.cpp
  USES io certificate pipeline
  LIBRARIES nlohmann_json::nlohmann_json)

option(THETASET_USE_MPI "Build thetaset-mpi, if MPI is installed" ON)
if(THETASET_USE_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(MPI_CXX_FOUND)
  # Apart from the library, so that only thetaset-mpi needs MPI to run.
  add_library(thetaset_cluster STATIC cluster.cpp)
  thetaset_set_flags(thetaset_cluster)
  target_link_libraries(thetaset_cluster PUBLIC thetaset_batch PRIVATE MPI::MPI_CXX)
endif()
