thetaset_add_tests(reduce SOURCES reduce_test.cpp USES reduce NEEDS csdp)
