# thetaset::thetaset, the library that users link: all the modules in one shared object. It exports
# only our own names, so a user's Eigen or fmt, built with other flags, never meets ours.
get_property(modules GLOBAL PROPERTY THETASET_MODULES)
list(TRANSFORM modules REPLACE ".+" "$<TARGET_OBJECTS:\\0>" OUTPUT_VARIABLE objects)
set(exports ${CMAKE_CURRENT_LIST_DIR}/exports.map)

include(GNUInstallDirs)
add_library(thetaset_library SHARED ${objects})
add_library(thetaset::thetaset ALIAS thetaset_library)
target_compile_features(thetaset_library PUBLIC cxx_std_20)
target_include_directories(thetaset_library INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(thetaset_library PRIVATE ${modules})
target_link_options(thetaset_library PRIVATE LINKER:--version-script=${exports})
set_target_properties(thetaset_library PROPERTIES
  OUTPUT_NAME thetaset
  EXPORT_NAME thetaset
  LINK_DEPENDS ${exports}
  # The source interface is stable, but a minor release may add a field to a struct.
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
