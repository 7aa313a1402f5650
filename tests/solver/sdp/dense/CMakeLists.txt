thetaset_add_tests(dense SOURCES both_methods_test.cpp dense_test.cpp USES solver io
  NEEDS csdp graphs)
