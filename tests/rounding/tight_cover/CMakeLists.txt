thetaset_add_tests(tight_cover SOURCES tight_cover_test.cpp USES pipeline)
