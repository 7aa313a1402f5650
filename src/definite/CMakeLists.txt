thetaset_add_module(definite
  SOURCES cholesky_check.cpp dual_check.cpp graph_matrix.cpp lanczos_check.cpp primal_bound.cpp
  USES graph)

if(THETASET_USE_CHOLMOD)
  target_sources(thetaset_definite PRIVATE sparse_cholesky_cholmod.cpp)
  target_link_libraries(thetaset_definite PRIVATE CHOLMOD::CHOLMOD)
else()
  target_sources(thetaset_definite PRIVATE sparse_cholesky_eigen.cpp)
  target_link_libraries(thetaset_definite PRIVATE Eigen3::Eigen)
endif()
