#include "options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stop_token>

#include "thetaset/errors.hpp"
#include "values.hpp"

namespace thetaset::python {
namespace {

constexpr const char* kCount = "a whole number that is not negative or huge";
constexpr const char* kNumber = "a number";
constexpr const char* kSwitch = "True or False";
constexpr const char* kPath = "a path";
constexpr const char* kText = "a string";
constexpr const char* kVertices = "a list of vertices";

}  // namespace

template <typename Field>
void Keywords::take(const char* name, Field& field, const char* rule) {
  // A call has few keywords, and comparing their names costs less than making one to look up.
  const auto is_named = [&](const auto& entry) {
    return PyUnicode_CompareWithASCIIString(entry.first.ptr(), name) == 0;
  };
  if (std::none_of(left_.begin(), left_.end(), is_named)) return;
  const py::object value = left_.attr("pop")(name);
  if (value.is_none()) return;
  try {
    field = value.cast<Field>();
  } catch (const py::cast_error&) {
    throw InputError(
        fmt::format("{} is {}, but must be {}", name, std::string(py::repr(value)), rule));
  }
}

template <typename Enum>
void Keywords::take_name(const char* name, Enum& field, Enum last) {
  std::string given(to_string(field));
  take(name, given, kText);
  std::string known;
  for (int i = 0; i <= static_cast<int>(last); ++i) {
    field = static_cast<Enum>(i);
    if (to_string(field) == given) return;
    known += fmt::format("{}'{}'", i > 0 ? ", " : "", to_string(field));
  }
  throw InputError(fmt::format("{} is '{}', but must be one of {}", name, given, known));
}

void Keywords::fill(ReadOptions& options) {
  std::optional<std::string> format;
  take("format", format, kText);
  if (format) options.format = format_named(*format);
  take("header", options.header, kSwitch);
  take("complement", options.complement, kSwitch);
  take("weights", options.weights, kPath);
  take("unweighted", options.unweighted, kSwitch);
  take("lenient", options.lenient, kSwitch);
  take("memory_limit", options.memory_limit, kCount);
  take("columns", options.columns, "a list of headers or numbers");
  std::optional<std::string> text;
  take("edge_if", text, kText);
  if (text) options.edge_if = parse_cutoff(*std::exchange(text, std::nullopt));
  take("radius", text, kText);
  if (text) options.radius = parse_radius(*text);
  take("weight_attribute", options.weight_attribute, kText);
  take("sort_labels", options.sort_labels, kSwitch);
  take("threads", options.threads, kCount);
  take("time_limit", options.time_limit, kNumber);

  std::stop_source stop(std::nostopstate);
  take("stop", stop, "a Stop");
  options.stop = stop.get_token();
}

void Keywords::fill(RunOptions& options) {
  take("threads", options.threads, kCount);
  take("seed", options.seed, kCount);
  take("time_limit", options.time_limit, kNumber);
  take("memory_limit", options.memory_limit, kCount);

  std::stop_source stop(std::nostopstate);
  take("stop", stop, "a Stop");
  options.stop = stop.get_token();

  // pybind11's wrapper takes the GIL for each call, and for copying and destroying the function.
  std::function<void(py::dict)> report;
  take("on_progress", report, "a function");
  if (!report) return;
  options.on_progress = [report](const Progress& progress) {
    const py::gil_scoped_acquire gil;
    report(fields_of(progress));
  };
}

void Keywords::fill(ThetaOptions& options) {
  fill(static_cast<RunOptions&>(options));
  take("tolerance", options.tolerance, kNumber);
  take_name("solver", options.solver, Solver::interior_point);
  take("max_rank", options.max_rank, kCount);
  take("reductions", options.reductions, kSwitch);
  take("certify", options.certify, kSwitch);
  take("checkpoint", options.checkpoint, kPath);
}

void Keywords::fill(RoundingOptions& options) {
  take("regularization", options.regularization, kNumber);
  take("vfa_tolerance", options.vfa_tolerance, kNumber);
  take("look_ahead", options.look_ahead, kSwitch);
}

void Keywords::fill(Restriction& restriction) {
  take("keep", restriction.keep, kVertices);
  take("exclude", restriction.exclude, kVertices);
}

void Keywords::fill(SolveOptions& options) {
  fill(static_cast<ThetaOptions&>(options));
  fill(static_cast<RoundingOptions&>(options));
  take_name("method", options.method, Method::patches);
  take("gap", options.gap, kNumber);
  take("initial_set", options.initial_set, kVertices);
  fill(options.restriction);
  take("locate_gap", options.locate_gap, kSwitch);
}

void Keywords::fill(EnumerateOptions& options) {
  fill(static_cast<RunOptions&>(options));
  take("limit", options.limit, kCount);
}

void Keywords::fill(LookaheadOptions& options) {
  fill(static_cast<RunOptions&>(options));
  fill(static_cast<RoundingOptions&>(options));
  take("order", options.order, kVertices);
  take("second_start", options.second_start, kSwitch);
}

void Keywords::finish() const {
  if (left_.empty()) return;
  throw py::type_error(
      fmt::format("unexpected keyword argument {}", std::string(py::repr(left_.begin()->first))));
}

}  // namespace thetaset::python
