set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)  # Eigen, JSON and Catch2 are parsed once for each target.

# The flags of all our own code. Contraction is off because the proofs count roundings.
function(thetaset_set_flags target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_definitions(${target} PRIVATE EIGEN_DONT_PARALLELIZE
    $<$<BOOL:${THETASET_ASSERTIONS}>:THETASET_ASSERTIONS>)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wshadow -Wno-sign-compare -Wno-missing-field-initializers
    -ffp-contract=off -fno-math-errno -fno-semantic-interposition
    $<$<BOOL:${THETASET_WARNINGS_AS_ERRORS}>:-Werror>)
  if(CMAKE_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # GCC takes each source of a unity build for a header, and warns of its anonymous namespaces.
    target_compile_options(${target} PRIVATE -Wno-subobject-linkage)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
    # GCC 16 warns of any lambda that calls a function through a constexpr pointer.
    target_compile_options(${target} PRIVATE -Wno-invalid-constexpr)
  endif()
  if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
    # Clang does not vectorise a floating-point minimum, and warns where `omp simd` offers one.
    target_compile_options(${target} PRIVATE -Wno-pass-failed)
  endif()
endfunction()

# thetaset_add_module(NAME SOURCES ... USES modules... LIBRARIES third-party...)
#
# Makes the current folder the static library thetaset_NAME. Its headers are reached as
# "NAME/header.hpp" through a link that only its users see, so a wrong include fails the build.
function(thetaset_add_module name)
  cmake_parse_arguments(PARSE_ARGV 1 module "" "" "SOURCES;USES;LIBRARIES")
  set(include_root ${PROJECT_BINARY_DIR}/modules/${name})
  file(MAKE_DIRECTORY ${include_root})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/${name} SYMBOLIC)

  file(CONFIGURE OUTPUT ${include_root}/empty.cpp CONTENT "")
  add_library(thetaset_${name} STATIC ${module_SOURCES} ${include_root}/empty.cpp)
  thetaset_set_flags(thetaset_${name})
  target_include_directories(thetaset_${name} PUBLIC ${include_root} ${PROJECT_SOURCE_DIR}/include)
  list(TRANSFORM module_USES PREPEND thetaset_)
  target_link_libraries(thetaset_${name} PUBLIC ${module_USES} ${module_LIBRARIES})
  set_property(GLOBAL APPEND PROPERTY THETASET_MODULES thetaset_${name})
endfunction()
