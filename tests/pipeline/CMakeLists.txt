thetaset_add_tests(pipeline
  SOURCES checkpoint_test.cpp cliques_test.cpp component_test.cpp enumerate_test.cpp
          enumeration_test.cpp float_mode_test.cpp frontier_test.cpp
          narrowing_test.cpp patches_test.cpp policy_test.cpp scattered_test.cpp solve_test.cpp strips_test.cpp
          struction_test.cpp theta_test.cpp
  USES generate pipeline
  NEEDS csdp graphs)
