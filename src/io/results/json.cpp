#include "thetaset/json.hpp"

#include <array>
#include <cmath>

#include "io/results/json_object.hpp"
#include "support/float_mode.hpp"
#include "thetaset/sets.hpp"

namespace thetaset {
namespace {

using io::JsonObject;

double to_microseconds(double seconds) { return std::round(seconds * 1e6) / 1e6; }

std::string upper_bound_json(double bound) {
  return std::isfinite(bound) ? upper_bound_text(bound) : "null";
}

std::string label_json(const Labels& labels, Vertex v) {
  return labels.are_integers() ? labels[v] : io::json_string(labels[v]);
}

JsonObject object_about(const GraphFile& file) {
  JsonObject graph;
  graph.text("path", file.path);
  if (file.index) graph.number("index", *file.index);
  graph.text("format", to_string(file.format))
      .number("vertices", file.graph.vertex_count())
      .number("edges", file.edge_count());
  return JsonObject().json("graph", graph.str());
}

void add_proof(JsonObject& object, Proof proof, double failure_probability) {
  object.text("proof", to_string(proof));
  if (proof == Proof::lanczos) object.number("failure_probability", failure_probability);
}

void add_warnings(JsonObject& object, const GraphFile& file, std::vector<std::string> warnings) {
  warnings.insert(warnings.begin(), file.warnings.begin(), file.warnings.end());
  if (warnings.empty()) return;
  for (std::string& warning : warnings) warning = io::json_string(warning);
  object.json("warnings", io::json_array(warnings));
}

std::string stages_json(const std::vector<Stage>& stages) {
  std::vector<std::string> objects;
  objects.reserve(stages.size());
  for (const Stage& stage : stages) {
    objects.push_back(JsonObject()
                          .text("name", stage.name)
                          .number("seconds", to_microseconds(stage.seconds))
                          .number("weight", stage.weight)
                          .json("upper_bound", upper_bound_json(stage.upper_bound))
                          .str());
  }
  return io::json_array(objects);
}

}  // namespace

std::string to_json(const Labels& labels, std::span<const Vertex> set) {
  std::string array = "[";
  for (const Vertex v : set) {
    if (array.size() > 1) array += ", ";
    array += label_json(labels, v);
  }
  return array + ']';
}

std::string to_json(const GraphFile& file, const SolveResult& result) {
  const DefaultFloatMode float_mode;
  JsonObject object = object_about(file);
  object.text("status", to_string(result.status))
      .flag("optimal", result.optimal)
      .number("weight", result.weight)
      .number("size", result.set.size())
      .json("upper_bound", upper_bound_json(result.upper_bound))
      .number("gap", result.gap);
  add_proof(object, result.proof, result.failure_probability);
  object.json("set", to_json(file.labels, result.set))
      .number("seconds", to_microseconds(result.seconds))
      .json("stages", stages_json(result.stages));
  if (const auto& trials = result.trials) {
    object.json("trials", JsonObject()
                              .number("count", trials->count)
                              .number("mean", trials->mean)
                              .number("best", trials->best)
                              .str());
  }
  add_warnings(object, file, result.warnings);
  return object.str();
}

std::string to_json(const GraphFile& file, const ThetaResult& result) {
  const DefaultFloatMode float_mode;
  JsonObject object = object_about(file);
  object.text("status", to_string(result.status))
      .json("lower", lower_bound_text(result.lower))
      .json("upper", upper_bound_json(result.upper));
  add_proof(object, result.proof, result.failure_probability);
  object.text("solver", result.solver ? to_string(*result.solver) : "none")
      .number("rank", result.rank)
      .number("iterations", result.iterations)
      .number("seconds", to_microseconds(result.seconds));
  add_warnings(object, file, result.warnings);
  return object.str();
}

std::string to_json(const VerifyResult& result) {
  const DefaultFloatMode float_mode;
  JsonObject object;
  object.flag("valid", result.valid);
  if (!result.valid) return object.text("reason", result.reason).str();
  if (result.is_theta) {
    object.json("lower", lower_bound_text(result.lower))
        .json("upper", upper_bound_json(result.upper));
  } else {
    object.number("weight", result.lower)
        .json("upper_bound", upper_bound_json(result.upper))
        .flag("optimal", result.optimal);
  }
  add_proof(object, result.proof, result.failure_probability);
  return object.str();
}

std::string to_json(const GraphFile& file, const CheckResult& result) {
  const DefaultFloatMode float_mode;
  JsonObject object;
  object.flag("stable", result.stable);
  if (const auto& pair = result.conflict) {
    return object.json("conflict", to_json(file.labels, std::array{pair->u, pair->v})).str();
  }
  object.flag("maximal", result.maximal)
      .number("weight", result.weight)
      .number("size", result.size);
  if (result.addable) object.json("addable", label_json(file.labels, *result.addable));
  return object.str();
}

std::string to_json(const GraphFile& file, const GraphSummary& summary) {
  const DefaultFloatMode float_mode;
  JsonObject object = object_about(file);
  object.number("components", summary.components)
      .number("largest_component", summary.largest_component)
      .number("isolated_vertices", summary.isolated_vertices)
      .number("min_degree", summary.min_degree)
      .number("max_degree", summary.max_degree)
      .number("density", summary.density)
      .flag("weighted", summary.weighted)
      .number("total_weight", summary.total_weight)
      .number("min_weight", summary.min_weight)
      .number("max_weight", summary.max_weight)
      .text("labels", file.labels.are_integers() ? "integers" : "text");
  add_warnings(object, file, {});
  return object.str();
}

std::string enumeration_json_start(const GraphFile& file) {
  return '{' + object_about(file).json("sets", "[").members();
}

std::string enumeration_json_end(const GraphFile& file, const EnumerateResult& result) {
  const DefaultFloatMode float_mode;
  JsonObject object;
  object.text("status", to_string(result.status))
      .number("weight", result.weight)
      .number("count", result.count)
      .flag("complete", result.complete)
      .number("seconds", to_microseconds(result.seconds));
  add_warnings(object, file, result.warnings);
  return "], " + object.members() + '}';
}

}  // namespace thetaset
