thetaset_add_tests(local_search SOURCES local_search_test.cpp USES rounding)
