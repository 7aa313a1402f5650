thetaset_add_module(definite
  SOURCES cholesky_check.cpp dual_check.cpp fill.cpp front.cpp front_tree.cpp graph_matrix.cpp
          lanczos_check.cpp multifrontal.cpp primal_bound.cpp
  USES graph)

if(THETASET_USE_SUITESPARSE)
  target_sources(thetaset_definite PRIVATE minimum_degree_amd.cpp)
  target_link_libraries(thetaset_definite PRIVATE SuiteSparse::AMD)
else()
  target_sources(thetaset_definite PRIVATE minimum_degree_eigen.cpp)
  target_link_libraries(thetaset_definite PRIVATE Eigen3::Eigen)
endif()
