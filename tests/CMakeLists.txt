# Catch2 3 does not answer to a request for version 2, so no version is asked for.
find_package(Catch2 REQUIRED)
if(Catch2_VERSION VERSION_LESS 2.13)
  message(FATAL_ERROR "The tests need Catch2 2.13 or later, and this is ${Catch2_VERSION}")
endif()

add_library(thetaset_test_helpers STATIC helpers/graphs.cpp helpers/oracles.cpp helpers/files.cpp)
thetaset_set_flags(thetaset_test_helpers)
target_include_directories(thetaset_test_helpers PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(thetaset_test_helpers PRIVATE THETASET_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(thetaset_test_helpers PUBLIC thetaset_graph)

set(skip_code 77)  # The exit code of a test program that lacked something, and did not fail.

add_library(thetaset_test_main STATIC helpers/main.cpp)
thetaset_set_flags(thetaset_test_main)
target_compile_options(thetaset_test_main PRIVATE -O0 -fno-sanitize=all)  # It is only Catch2.
target_compile_definitions(thetaset_test_main PRIVATE THETASET_SKIP_CODE=${skip_code})
target_link_libraries(thetaset_test_main PUBLIC Catch2::Catch2)
if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  target_include_directories(thetaset_test_main PUBLIC helpers/catch2_v3)
endif()

# Tests are not optimised, so that they compile quickly. For the same reason, the sanitizers check
# the tests' own uses of memory by one call each, instead of by inline code.
function(thetaset_set_test_flags target)
  thetaset_set_flags(${target})
  target_compile_options(${target} PRIVATE -O0)
  if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=address")
    target_compile_options(${target} PRIVATE -fno-sanitize=pointer-overflow
      $<$<CXX_COMPILER_ID:GNU>:--param=asan-instrumentation-with-call-threshold=0>)
  endif()
  target_link_libraries(${target} PRIVATE thetaset_test_helpers thetaset_test_main)
endfunction()

# It owns the precompiled header. It is a program, since that must have the flags of its users.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_executable(thetaset_test_header ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
thetaset_set_test_flags(thetaset_test_header)
target_precompile_headers(thetaset_test_header PRIVATE helpers/precompiled.hpp)

# thetaset_add_tests(NAME SOURCES ... USES modules... LIBRARIES third-party... NEEDS tags...)
# One program, test_NAME, for each folder.
# The tests with each tag of NEEDS (csdp, graphs) run as NAME_TAG, which is skipped on its own.
function(thetaset_add_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 tests "" "" "SOURCES;USES;LIBRARIES;NEEDS")
  add_executable(test_${name} ${tests_SOURCES})
  list(TRANSFORM tests_USES PREPEND thetaset_)
  target_link_libraries(test_${name} PRIVATE ${tests_USES} ${tests_LIBRARIES})
  thetaset_set_test_flags(test_${name})
  target_precompile_headers(test_${name} REUSE_FROM thetaset_test_header)
  set(the_rest "")
  foreach(tag IN LISTS tests_NEEDS)
    add_test(NAME ${name}_${tag} COMMAND test_${name} "[${tag}]")
    set_property(TEST ${name}_${tag} PROPERTY SKIP_RETURN_CODE ${skip_code})
    string(APPEND the_rest "~[${tag}]")
  endforeach()
  add_test(NAME ${name} COMMAND test_${name} ${the_rest})
  # CTest starts the costliest first, so that no long test is left to run alone at the end.
  list(LENGTH tests_SOURCES cost)
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE ${skip_code} COST ${cost})
endfunction()

set(pytest_cost 20)

# thetaset_add_program_tests(NAME files...): pytest files that run the program as a user does.
function(thetaset_add_program_tests name)
  add_test(NAME ${name} COMMAND python3 -m pytest ${ARGN}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT THETASET_PROGRAM=$<TARGET_FILE:thetaset_program> COST ${pytest_cost})
endfunction()

foreach(folder IN ITEMS
    support trusted/graph trusted/definite generate reduce io certificate
    solver/sdp/proof solver/sdp/low_rank solver/sdp/dense solver/sdp/interior_point solver/search
    solver/patches
    rounding/vfa rounding/local_search rounding/dive rounding/perfect rounding/tight_cover
    pipeline threads batch cli second_checker fuzz bench)
  add_subdirectory(${folder})
endforeach()

# These need the Python package, and so the interpreter that it was built for.
if(THETASET_BUILD_PYTHON)
  find_package(Python REQUIRED COMPONENTS Interpreter)
  foreach(folder IN ITEMS python manual install)
    add_test(NAME ${folder} COMMAND Python::Interpreter -m pytest -q ${folder}
      WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${folder} PROPERTIES
      ENVIRONMENT THETASET_PROGRAM=$<TARGET_FILE:thetaset_program> COST ${pytest_cost})
  endforeach()
endif()
