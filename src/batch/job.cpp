#include "batch/job.hpp"

#include <fmt/core.h>

#include <new>

#include "io/reader.hpp"
#include "io/results/json_object.hpp"
#include "io/text/byte_source.hpp"
#include "pipeline/routes/entry.hpp"
#include "support/assert.hpp"
#include "thetaset/json.hpp"

namespace thetaset::batch {
namespace {

std::string job_file_name(const Job& job, std::uint64_t tag, std::string_view extension) {
  constexpr std::size_t kLongestStem = 200;  // File names end at 255 bytes.
  const std::string stem =
      job.path == "-" ? "stdin"
                      : std::filesystem::path(job.path).filename().native().substr(0, kLongestStem);
  return fmt::format("{}{}.{:012x}{}", stem, job.index < 0 ? "" : fmt::format(".{}", job.index),
                     tag >> 16, extension);
}

// The name changes with the graph and the options, so a stale state is never met.
std::filesystem::path checkpoint_path(const Job& job, const BatchOptions& options) {
  const std::uint64_t tag = digest_of(job.resolved + options_text(options), job.digest);
  return options.checkpoints / job_file_name(job, tag, ".checkpoint");
}

template <typename Result>
Outcome conclude(const Job& job, const GraphFile& file, const Result& result,
                 const BatchOptions& options) {
  if (result.certificate) result.certificate->save(certificate_path(job, options));
  using Status = decltype(result.status);
  if (!options.checkpoints.empty() && result.status != Status::interrupted) {
    std::error_code ignored;
    std::filesystem::remove(checkpoint_path(job, options), ignored);
  }
  Outcome outcome{to_json(file, result), std::string(to_string(result.status)), file.warnings};
  for (const std::string& warning : result.warnings) {
    outcome.messages.push_back(fmt::format("{}: {}", job.path, warning));
  }
  return outcome;
}

std::string current_error() {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    return "out of memory; run fewer jobs, or set --memory-limit below what is free";
  } catch (const std::exception& error) {
    return error.what();
  }
}

}  // namespace

Job job_of(const Input& file, std::int64_t index) {
  THETASET_ASSERT(index >= 0 && index < std::ssize(file.done));
  return {file.path, file.resolved, file.digest, file.bytes / file.done.size(),
          file.has_many ? index : -1};
}

std::filesystem::path certificate_path(const Job& job, const BatchOptions& options) {
  // The low bits of FNV feel the last bytes most, and the name keeps the high ones.
  return options.certificates /
         job_file_name(job, digest_of(job.resolved + "/certificate"), ".json");
}

bool has_certificate(const Job& job, std::string_view recorded, const BatchOptions& options) {
  // Only the tag depends on where the graph lay. The rest of the name comes from the job, since
  // JSON does not keep the bytes of a name that is not UTF-8.
  constexpr std::size_t kTail = std::string_view("0123456789ab.json").size();
  if (recorded.size() < kTail) return false;
  std::string path = certificate_path(job, options);
  path.replace(path.size() - kTail, kTail, recorded.substr(recorded.size() - kTail));
  return std::filesystem::exists(path);
}

std::string options_text(const BatchOptions& options) {
  std::string text(to_string(options.task));
  const auto add = [&](bool is_set, std::string_view name, const auto& value) {
    if (is_set) text += fmt::format(" {}{}", name, value);
  };
  const ReadOptions& read = options.read;
  add(read.format.has_value(), "format=", to_string(read.format.value_or(Format::dimacs)));
  add(read.header.has_value(), "header=", read.header.value_or(false));
  add(read.complement, "complement", "");
  add(read.unweighted, "unweighted", "");
  add(read.lenient, "lenient", "");
  for (const std::string& column : read.columns) add(true, "column=", column);
  add(read.edge_if.has_value(), "edge-if=", to_string(read.edge_if.value_or(Cutoff())));
  add(read.radius.has_value(), "radius=", to_string(read.radius.value_or(Radius())));
  add(!read.weight_attribute.empty(), "weight-attribute=", read.weight_attribute);
  add(read.sort_labels, "sort-labels", "");
  if (!read.weights.empty()) add(true, "weights=", digest_of(io::read_whole_file(read.weights)));

  const SolveOptions& run = options.run;
  const SolveOptions usual;
  add(run.seed != usual.seed, "seed=", run.seed);
  add(run.time_limit.has_value(), "time-limit=", run.time_limit.value_or(0));
  add(run.memory_limit.has_value(), "memory-limit=", run.memory_limit.value_or(0));
  add(run.tolerance != usual.tolerance, "tolerance=", run.tolerance);
  add(run.solver != usual.solver, "solver=", to_string(run.solver));
  add(run.max_rank.has_value(), "max-rank=", run.max_rank.value_or(0));
  add(!run.reductions, "no-reductions", "");
  if (options.task == Task::theta) return text;
  add(run.method != usual.method, "method=", to_string(run.method));
  add(run.gap.has_value(), "gap=", run.gap.value_or(0));
  add(run.regularization != usual.regularization, "regularization=", run.regularization);
  add(run.vfa_tolerance != usual.vfa_tolerance, "vfa-tolerance=", run.vfa_tolerance);
  add(!run.look_ahead, "no-look-ahead", "");
  for (const auto& [name, list] :
       {std::pair{"keep=", options.keep}, {"exclude=", options.exclude}}) {
    if (!list.empty()) add(true, name, digest_of(io::read_whole_file(list)));
  }
  if (const auto format = options.set_format) add(true, "set-format=", to_string(*format));
  return text;
}

GraphFile read_job(const Job& job, const BatchOptions& options, std::uint64_t memory, int threads) {
  ReadOptions read = options.read;
  read.memory_limit = memory;
  read.time_limit = options.run.time_limit;
  read.stop = options.run.stop;
  read.threads = threads;
  read.defer_complement = options.task == Task::solve && options.run.method == Method::automatic;
  if (job.index >= 0) {
    GraphFile file = io::read_graph6_text(job.line, job.path, job.line_number, read);
    file.index = job.index;
    return file;
  }
  // The user's name serves in messages, unless it was a pipe or means something else here.
  GraphFile file =
      read_graph(resolved_path(job.path) == job.resolved ? job.path : job.resolved, read);
  file.path = job.path;
  return file;
}

std::uint64_t wanted_memory(const GraphFile& file) {
  if (!file.complement_deferred) return comfortable_memory(file.graph);
  // The order and its problems, and room to solve a dense part that holds most of the edges.
  return 200 * static_cast<std::uint64_t>(file.graph.vertex_count() + file.graph.edge_count());
}

Budget job_budget(const BatchOptions& options, int threads, std::uint64_t memory) {
  RunOptions run = options.run;
  run.start.reset();
  run.threads = threads;
  return Budget(run).with_memory(memory);
}

Outcome run_job(const Job& job, const GraphFile& file, const BatchOptions& options,
                const Budget& budget) {
  SolveOptions run = options.run;
  run.on_progress = nullptr;
  run.initial_set.clear();
  run.certify = !options.certificates.empty();
  run.checkpoint = options.checkpoints.empty() ? "" : checkpoint_path(job, options);
  if (options.task == Task::theta)
    return conclude(job, file, theta(file.graph, run, budget), options);
  run.restriction = read_restriction(options.keep, options.exclude, file, options.set_format);
  if (file.complement_deferred)
    return conclude(job, file, solve_clique(file.graph, run, budget), options);
  return conclude(job, file, solve(file.graph, run, budget), options);
}

Outcome failed_job(const Job& job) {
  std::string error = current_error();
  if (error.find(job.path) == std::string::npos) error = fmt::format("{}: {}", job.path, error);
  io::JsonObject graph;
  graph.text("path", job.path);
  if (job.index >= 0) graph.number("index", job.index);
  return {io::JsonObject()
              .json("graph", graph.str())
              .text("status", "error")
              .text("error", error)
              .str(),
          "error",
          {error}};
}

}  // namespace thetaset::batch
