find_library(GMP_LIBRARY gmp REQUIRED)
thetaset_add_tests(definite
  SOURCES dual_check_test.cpp graph_matrix_test.cpp multifrontal_test.cpp primal_bound_test.cpp
  USES definite
  LIBRARIES Eigen3::Eigen ${GMP_LIBRARY})
