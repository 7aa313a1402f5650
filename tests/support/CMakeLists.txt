thetaset_add_tests(support SOURCES support_test.cpp USES arithmetic)
