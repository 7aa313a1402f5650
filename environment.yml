# The compilers and libraries from conda-forge, for a system without apt or without root.
# Spectra's headers are not among them; docs/installing.md says where to put those.
name: thetaset
channels: [conda-forge, nodefaults]
dependencies:
  # To build.
  - gcc
  - gxx
  - cmake>=3.25
  - ninja
  - pkg-config
  - bzip2
  - cadical
  - cli11
  - eigen
  - fmt
  - libhwy
  - liblzma-devel
  - nlohmann_json
  - openblas=*=openmp*
  - pugixml
  - suitesparse
  - tbb-devel
  - zlib
  - zstd
  # To test.
  - benchmark
  - catch2
  - ccache
  - gmp
  - python>=3.11
