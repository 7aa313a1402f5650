// pybind11's conversions between C++ and Python types. Every file of the module must see the same
// ones, so each includes this and not pybind11 itself.

#pragma once

#include <pybind11/functional.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

namespace thetaset::python {
namespace py = pybind11;
}
