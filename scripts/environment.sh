# What the test and lint scripts share. They source it from the project's root.
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
export CTEST_PARALLEL_LEVEL=${CTEST_PARALLEL_LEVEL:-$(nproc)}
export CMAKE_CXX_COMPILER_LAUNCHER=ccache

with_python=(-DTHETASET_BUILD_PYTHON=ON -DPython_EXECUTABLE="$PWD/build/venv/bin/python")

# Enters a virtual environment, build/venv, that holds the Python tools.
use_python_tools() {
  if ! cmp -s scripts/requirements.txt build/venv/requirements.txt; then
    python3 -m venv --clear build/venv
    build/venv/bin/pip install --quiet --no-compile --requirement scripts/requirements.txt
    cp scripts/requirements.txt build/venv/
  fi
  export PATH=$PWD/build/venv/bin:$PATH
}
