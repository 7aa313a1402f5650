// C++ values as plain Python ones, from which the package builds its typed objects.

#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "casters.hpp"
#include "thetaset/io.hpp"
#include "thetaset/relaxation.hpp"
#include "thetaset/results.hpp"
#include "thetaset/sets.hpp"
#include "thetaset/verify.hpp"

namespace thetaset::python {

/// Messages may quote file names and contents that are not UTF-8.
py::str to_text(std::string_view bytes);

/// For numpy.frombuffer.
template <typename Item>
py::bytearray to_buffer(std::span<const Item> items) {
  return {reinterpret_cast<const char*>(items.data()), items.size_bytes()};
}

template <typename Item>
std::vector<Item> from_buffer(const py::bytes& buffer) {
  const auto bytes = static_cast<std::string_view>(buffer);
  std::vector<Item> items(bytes.size() / sizeof(Item));
  bytes.copy(reinterpret_cast<char*>(items.data()), items.size() * sizeof(Item));
  return items;
}

py::dict fields_of(GraphFile&& file);
py::dict fields_of(const Progress& progress);
py::dict fields_of(const SolveResult& result);
py::dict fields_of(const ThetaResult& result);
py::dict fields_of(const VerifyResult& result);
py::dict fields_of(const CheckResult& result);
py::dict fields_of(const EnumerateResult& result);
py::dict fields_of(const Relaxation& relaxation);

}  // namespace thetaset::python
