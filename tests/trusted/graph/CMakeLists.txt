thetaset_add_tests(graph SOURCES graph_test.cpp renumbering_test.cpp weights_test.cpp USES graph)
