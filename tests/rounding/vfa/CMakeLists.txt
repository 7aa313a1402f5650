thetaset_add_tests(vfa SOURCES vfa_test.cpp USES rounding)
