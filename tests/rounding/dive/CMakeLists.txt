thetaset_add_tests(dive SOURCES dive_test.cpp USES rounding)
