thetaset_add_tests(generate SOURCES generate_test.cpp USES generate)
