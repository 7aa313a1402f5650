# The components are library, program, mpi and, for wheels alone, python.
if(SKBUILD)
  install(TARGETS thetaset_python DESTINATION thetaset COMPONENT python)
  install(TARGETS thetaset_program DESTINATION thetaset/bin COMPONENT python)
  install(FILES src/python/_thetaset_command.py DESTINATION . COMPONENT python)
  return()
endif()

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/thetaset)
write_basic_package_version_file(thetaset-config-version.cmake COMPATIBILITY SameMajorVersion)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
install(TARGETS thetaset_library EXPORT thetaset)
install(DIRECTORY include/thetaset TYPE INCLUDE)
install(EXPORT thetaset NAMESPACE thetaset:: FILE thetaset-config.cmake DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/thetaset-config-version.cmake DESTINATION ${package_folder})
install(FILES LICENSE TYPE DOC RENAME copyright)
if(CaDiCaL_NOTICE)  # The library holds a copy of CaDiCaL, whose licence asks for its notice.
  install(FILES ${CaDiCaL_NOTICE} TYPE DOC RENAME copyright-cadical)
endif()

if(NOT TARGET thetaset_program)
  return()
endif()

set(man_page ${PROJECT_BINARY_DIR}/thetaset.1)
add_custom_command(OUTPUT ${man_page}.gz
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:thetaset_program> -DVERSION=${PROJECT_VERSION}
          -DOUTPUT=${man_page} -P ${CMAKE_CURRENT_LIST_DIR}/WriteManPage.cmake
  COMMAND gzip --best --force --no-name ${man_page}
  DEPENDS thetaset_program cmake/WriteManPage.cmake cmake/thetaset.1.in
  VERBATIM)
add_custom_target(thetaset_man_page ALL DEPENDS ${man_page}.gz)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)
install(TARGETS thetaset_program)
install(FILES ${man_page}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(DIRECTORY docs examples TYPE DOC PATTERN __pycache__ EXCLUDE)
install(FILES README.md CITATION.cff TYPE DOC)
if(TARGET thetaset_mpi_program)
  install(TARGETS thetaset_mpi_program COMPONENT mpi)
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(DebianPackage)
endif()
