thetaset_add_tests(support SOURCES float_mode_test.cpp support_test.cpp USES arithmetic)
thetaset_add_tests(blas_call SOURCES blas_call_test.cpp USES arithmetic)
