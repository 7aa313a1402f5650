#pragma once

// Every file of the module must see the same conversions.
#include <pybind11/functional.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

namespace thetaset::python {
namespace py = pybind11;
}
