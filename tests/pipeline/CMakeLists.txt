thetaset_add_tests(enumerate SOURCES enumerate_test.cpp USES pipeline)
