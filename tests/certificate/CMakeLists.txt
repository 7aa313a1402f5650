thetaset_add_tests(certificate
  SOURCES base64_test.cpp file_test.cpp nested_test.cpp replay_test.cpp stored_test.cpp
          verify_test.cpp
  USES certificate reduce solver
  NEEDS csdp)
