thetaset_add_tests(proof SOURCES diagnostics_test.cpp proved_interval_test.cpp USES solver)
