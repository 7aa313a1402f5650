thetaset_add_tests(low_rank SOURCES lagrangian_test.cpp low_rank_test.cpp USES solver
  NEEDS csdp)
