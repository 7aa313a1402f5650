thetaset_add_tests(low_rank
  SOURCES lagrangian_test.cpp local_shifts_test.cpp low_rank_test.cpp phases_test.cpp
  USES generate solver NEEDS csdp)
