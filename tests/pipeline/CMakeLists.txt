thetaset_add_tests(pipeline
  SOURCES checkpoint_test.cpp enumerate_test.cpp scattered_test.cpp solve_test.cpp theta_test.cpp
  USES pipeline)
