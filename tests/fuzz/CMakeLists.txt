# scripts/fuzz builds and runs these.
option(THETASET_BUILD_FUZZERS "Build the libFuzzer targets; needs Clang" OFF)
if(NOT THETASET_BUILD_FUZZERS)
  return()
endif()

foreach(module IN ITEMS io certificate checker definite)
  target_compile_options(thetaset_${module} PRIVATE -fsanitize=fuzzer-no-link)
endforeach()

function(thetaset_add_fuzzer name module)
  add_executable(${name} ${name}.cpp)
  thetaset_set_flags(${name})
  target_link_libraries(${name} PRIVATE thetaset_${module} thetaset_test_helpers)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
endfunction()

thetaset_add_fuzzer(fuzz_readers io)
thetaset_add_fuzzer(fuzz_certificates certificate)
