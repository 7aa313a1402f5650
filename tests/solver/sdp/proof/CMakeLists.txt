thetaset_add_tests(proof SOURCES proved_interval_test.cpp USES solver)
