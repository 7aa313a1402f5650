if(TARGET kernels)
  add_test(NAME bench_kernels
    COMMAND kernels --benchmark_filter=float/grid/32/16 --benchmark_min_time=0.01)
  set_tests_properties(bench_kernels PROPERTIES PASS_REGULAR_EXPRESSION "share=")
endif()

if(TARGET thetaset_program)
  add_test(NAME bench
    COMMAND python3 -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(bench PROPERTIES ENVIRONMENT THETASET_PROGRAM=$<TARGET_FILE:thetaset_program>)
endif()
