thetaset_add_tests(io SOURCES benchmark_files_test.cpp USES io)
