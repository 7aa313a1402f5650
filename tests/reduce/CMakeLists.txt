thetaset_add_tests(reduce SOURCES cyclic_struction_test.cpp reduce_test.cpp USES reduce NEEDS csdp)
