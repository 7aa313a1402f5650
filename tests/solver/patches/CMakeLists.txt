thetaset_add_tests(patches
  SOURCES patch_cover_test.cpp patch_solver_test.cpp patch_vfa_test.cpp soft_diagram_test.cpp
  USES rounding)
