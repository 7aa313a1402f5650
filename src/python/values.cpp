#include "values.hpp"

#include <cmath>
#include <utility>

namespace thetaset::python {
namespace {

using namespace pybind11::literals;

// A whole weight is an int, as it is to a reader of the JSON output.
py::object to_weight(double value) {
  const py::float_ number(value);
  const bool is_whole = std::abs(value) <= 0x1p53 && value == std::floor(value);
  return is_whole ? py::object(py::int_(number)) : py::object(number);
}

py::list to_texts(const std::vector<std::string>& texts) {
  py::list list;
  for (const std::string& text : texts) list.append(to_text(text));
  return list;
}

py::list to_labels(const Labels& labels) {
  py::list list;
  for (Vertex v = 0; v < labels.size(); ++v) {
    const py::str label = to_text(labels[v]);
    list.append(labels.are_integers() ? py::object(py::int_(label)) : py::object(label));
  }
  return list;
}

py::list to_tuples(const std::vector<Milestone>& history) {
  py::list list;
  for (const Milestone& each : history)
    list.append(py::make_tuple(each.seconds, each.lower, each.upper));
  return list;
}

py::dict to_fields(const Diagnostics& diagnostics) {
  return py::dict("violation"_a = diagnostics.violation, "gradient"_a = diagnostics.gradient,
                  "penalty"_a = diagnostics.penalty,
                  "least_eigenvalue"_a = diagnostics.least_eigenvalue, "step"_a = diagnostics.step);
}

}  // namespace

py::str to_text(std::string_view bytes) {
  return py::bytes(bytes).attr("decode")("utf-8", "backslashreplace");
}

py::dict fields_of(GraphFile&& file) {
  return py::dict("core"_a = std::move(file.graph),
                  "complement_deferred"_a = file.complement_deferred,
                  "labels"_a = to_labels(file.labels), "format"_a = to_string(file.format),
                  "warnings"_a = to_texts(file.warnings));
}

py::dict fields_of(const Progress& progress) {
  return py::dict("stage"_a = progress.stage, "seconds"_a = progress.seconds,
                  "lower"_a = progress.lower, "upper"_a = progress.upper,
                  "iterations"_a = progress.iterations, "rank"_a = progress.rank,
                  "diagnostics"_a = to_fields(progress.diagnostics));
}

py::dict fields_of(const SolveResult& result) {
  py::list stages;
  for (const Stage& stage : result.stages) {
    stages.append(py::make_tuple(stage.name, stage.seconds, to_weight(stage.weight),
                                 to_weight(stage.upper_bound)));
  }
  py::object trials = py::none();
  if (const auto& given = result.trials) {
    trials = py::make_tuple(given->count, given->mean, given->best);
  }
  return py::dict("status"_a = to_string(result.status), "optimal"_a = result.optimal,
                  "weight"_a = to_weight(result.weight), "size"_a = result.set.size(),
                  "upper_bound"_a = to_weight(result.upper_bound), "gap"_a = result.gap,
                  "proof"_a = to_string(result.proof),
                  "failure_probability"_a = result.failure_probability, "set"_a = result.set,
                  "seconds"_a = result.seconds, "stages"_a = stages, "trials"_a = trials,
                  "history"_a = to_tuples(result.history),
                  "gap_shares"_a = to_buffer<double>(result.gap_shares),
                  "warnings"_a = to_texts(result.warnings), "certificate"_a = result.certificate);
}

py::dict fields_of(const ThetaResult& result) {
  return py::dict("status"_a = to_string(result.status), "lower"_a = result.lower,
                  "upper"_a = result.upper, "proof"_a = to_string(result.proof),
                  "failure_probability"_a = result.failure_probability,
                  "solver"_a = result.solver ? to_string(*result.solver) : "none",
                  "rank"_a = result.rank, "iterations"_a = result.iterations,
                  "seconds"_a = result.seconds, "history"_a = to_tuples(result.history),
                  "warnings"_a = to_texts(result.warnings), "certificate"_a = result.certificate);
}

py::dict fields_of(const VerifyResult& result) {
  if (!result.valid) return py::dict("valid"_a = false, "reason"_a = to_text(result.reason));
  py::dict fields("valid"_a = true, "proof"_a = to_string(result.proof),
                  "failure_probability"_a = result.failure_probability);
  if (result.is_theta)
    return py::dict(**fields, "lower"_a = result.lower, "upper"_a = result.upper);
  return py::dict(**fields, "weight"_a = to_weight(result.lower),
                  "upper_bound"_a = to_weight(result.upper), "optimal"_a = result.optimal);
}

py::dict fields_of(const CheckResult& result) {
  if (const auto& pair = result.conflict) {
    return py::dict("stable"_a = false, "conflict"_a = py::make_tuple(pair->u, pair->v));
  }
  return py::dict("stable"_a = true, "maximal"_a = result.maximal,
                  "weight"_a = to_weight(result.weight), "size"_a = result.size,
                  "addable"_a = result.addable);
}

py::dict fields_of(const EnumerateResult& result) {
  return py::dict("status"_a = to_string(result.status), "weight"_a = to_weight(result.weight),
                  "count"_a = result.count, "complete"_a = result.complete, "sets"_a = result.sets,
                  "seconds"_a = result.seconds, "warnings"_a = to_texts(result.warnings));
}

py::dict fields_of(const Relaxation& relaxation) {
  const Dual& dual = relaxation.dual;
  return py::dict("interval"_a = fields_of(relaxation.interval),
                  "x"_a = to_buffer<double>(relaxation.x), "rank"_a = relaxation.factor.rank,
                  "vectors"_a = to_buffer<double>(relaxation.factor.entries), "t"_a = dual.t,
                  "q"_a = to_buffer<double>(dual.q),
                  "diagonal"_a = to_buffer<double>(dual.diagonal),
                  "off_diagonal"_a = to_buffer<double>(dual.off_diagonal));
}

}  // namespace thetaset::python
