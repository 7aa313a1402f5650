thetaset_add_tests(search SOURCES group_search_test.cpp search_test.cpp USES solver)
