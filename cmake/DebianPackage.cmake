# One package with the program and the library. thetaset-mpi is left out: a cluster has its own MPI.
set(CPACK_GENERATOR DEB)
set(CPACK_COMPONENTS_ALL library program)
set(CPACK_COMPONENTS_GROUPING ALL_COMPONENTS_IN_ONE)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_PACKAGE_CONTACT "The thetaset authors")
set(CPACK_PACKAGE_DESCRIPTION
  "Finds heavy stable sets and bounds on large sparse graphs. Every bound is
proved, and can be saved as a certificate. This package holds the command,
the C++ library and its CMake package.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The other builds of OpenBLAS run their own threads, which fight with OpenMP's.
set(CPACK_DEBIAN_PACKAGE_DEPENDS libopenblas0-openmp)
include(CPack)
