thetaset_add_tests(perfect
  SOURCES benson_ye_test.cpp lookahead_test.cpp optimal_set_stream_test.cpp optimal_sets_test.cpp
          screening_test.cpp vfa_test.cpp
  USES rounding generate)
