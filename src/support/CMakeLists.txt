thetaset_add_module(support
  SOURCES abandon.cpp blas_call.cpp budget.cpp float_mode.cpp machine.cpp names.cpp options.cpp
          threads.cpp work_meter.cpp
  LIBRARIES fmt::fmt OpenMP::OpenMP_CXX TBB::tbb Threads::Threads)
target_link_libraries(thetaset_support PUBLIC LAPACK::LAPACK)
target_compile_definitions(thetaset_support PRIVATE
  $<$<BOOL:${THETASET_LAPACK_IS_OPENBLAS}>:THETASET_LAPACK_IS_OPENBLAS>)
