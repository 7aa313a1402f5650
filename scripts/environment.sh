# What the scripts share. They source it from the project's root.
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
export CTEST_PARALLEL_LEVEL=${CTEST_PARALLEL_LEVEL:-$(nproc)}
export CMAKE_CXX_COMPILER_LAUNCHER=ccache
# With a base, ccache hands the objects of build/ to build-wheel/ where the flags agree.
if [[ -z $(ccache --get-config base_dir 2>/dev/null) ]]; then
  export CCACHE_BASEDIR=$PWD
fi

with_python=(-DTHETASET_BUILD_PYTHON=ON -DPython_EXECUTABLE="$PWD/build/venv/bin/python")

# Whether the environment of environment.yml is active, and not just any conda environment.
in_conda_environment() {
  [[ -n ${CONDA_PREFIX:-} && -e $CONDA_PREFIX/include/cadical.hpp ]]
}

# use_virtual_environment FOLDER REQUIREMENTS: enters it, and fills it first if it is out of date.
use_virtual_environment() {
  if ! cmp -s "$2" "$1/requirements.txt"; then
    python3 -m venv --clear "$1"
    "$1/bin/pip" install --quiet --no-compile --requirement "$2"
    cp "$2" "$1/requirements.txt"
  fi
  export PATH=$PWD/$1/bin:$PATH
}

use_python_tools() {
  use_virtual_environment build/venv scripts/requirements.txt
}
