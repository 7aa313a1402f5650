thetaset_add_tests(support SOURCES float_mode_test.cpp support_test.cpp USES arithmetic)
