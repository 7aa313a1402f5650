# docs/file-formats.md says how to build and run the fuzzer.
option(THETASET_BUILD_FUZZERS "Build the libFuzzer targets; needs Clang" OFF)
if(NOT THETASET_BUILD_FUZZERS)
  return()
endif()

target_compile_options(thetaset_io PRIVATE -fsanitize=fuzzer-no-link)

add_executable(fuzz_readers fuzz_readers.cpp)
thetaset_set_flags(fuzz_readers)
target_include_directories(fuzz_readers PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(fuzz_readers PRIVATE thetaset_io)
target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer)
