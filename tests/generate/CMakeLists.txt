thetaset_add_tests(generate SOURCES generate_test.cpp networks_test.cpp USES generate)
