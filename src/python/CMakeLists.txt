find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir
  OUTPUT_VARIABLE pybind11_hint OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(pybind11 REQUIRED CONFIG HINTS ${pybind11_hint})

pybind11_add_module(thetaset_python NO_EXTRAS module.cpp options.cpp values.cpp)
thetaset_set_flags(thetaset_python)
target_compile_definitions(thetaset_python PRIVATE THETASET_VERSION="${PROJECT_VERSION}")
target_compile_options(thetaset_python PRIVATE -O1)  # pybind11 is large, and gains little from more.
target_link_libraries(thetaset_python PRIVATE thetaset_pipeline thetaset_certificate thetaset_io)
# Other extensions in the process may hold their own Eigen.
target_link_options(thetaset_python PRIVATE LINKER:--exclude-libs,ALL)

# With PYTHONPATH=BUILD/python, the package can be used where it is built.
set(package ${PROJECT_BINARY_DIR}/python/thetaset)
set_target_properties(thetaset_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB files CONFIGURE_DEPENDS thetaset/*.py thetaset/*.pyi thetaset/py.typed)
foreach(source IN LISTS files)
  cmake_path(GET source FILENAME name)
  file(CREATE_LINK ${source} ${package}/${name} SYMBOLIC)
endforeach()
