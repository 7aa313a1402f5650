#include <fmt/core.h>

#include <exception>

#include "commands.hpp"
#include "graph_stream.hpp"
#include "outputs.hpp"
#include "report.hpp"
#include "signals.hpp"
#include "support/work_meter.hpp"
#include "thetaset/solve.hpp"

namespace thetaset::cli {
namespace {

// The options for one graph, with progress and signals connected.
SolveOptions options_for(const GraphFile& file, const Arguments& arguments, Console& console) {
  SolveOptions options = arguments.options;
  if (file.index > 0) options.start.reset();  // The time limit applies to each graph of a file.
  options.stop = stop_token();
  options.certify = !arguments.certificate.empty();
  console.set_status("starting");
  if (arguments.quiet) return options;
  if (arguments.verbose) console.note(progress_heading());
  options.on_progress = [&](const Progress& progress) {
    console.set_status(
        status_line(progress, arguments.command == Command::theta ? "lower" : "set"));
    if (arguments.verbose) console.note(progress_row(progress));
  };
  return options;
}

std::string_view single_use_option(const Arguments& arguments) {
  if (!arguments.output.empty()) return "--output";
  if (!arguments.certificate.empty()) return "--certificate";
  if (!arguments.options.checkpoint.empty()) return "--checkpoint";
  if (!arguments.removed.empty()) return "--removed";
  for (const std::filesystem::path& list : {arguments.keep, arguments.exclude}) {
    // It would be empty for the second graph.
    if (list == "-" || std::filesystem::is_other(list)) return "a list of vertices from a pipe";
  }
  return arguments.given_set.empty() ? "" : "--initial-set";
}

Restriction restriction_for(const GraphFile& file, const Arguments& arguments) {
  return read_restriction(arguments.keep, arguments.exclude, file, arguments.set_format);
}

// A step that fails does not keep the result from the others. The first failure is thrown last.
void deliver(std::initializer_list<std::function<void()>> steps) {
  std::exception_ptr failure;
  for (const auto& step : steps) {
    try {
      step();
    } catch (...) {
      if (!failure) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

// Adds what the meter has measured so far, if there is one.
std::string with_work(std::string report, bool is_json) {
  const WorkMeter* meter = WorkMeter::active();
  if (meter == nullptr) return report;
  const double chain = meter->chain_seconds();
  const double work = meter->work_seconds();
  if (!is_json) {
    return report +
           fmt::format("work         {:.3f} s, with a longest chain of {:.3f} s\n", work, chain);
  }
  return report.insert(
      report.rfind('}'),
      fmt::format(R"(, "work_seconds": {:.6f}, "chain_seconds": {:.6f})", work, chain));
}

// `details` are what describe() takes besides the file and the result.
template <typename Result, typename... Details>
void print_and_certify(const GraphFile& file, const Result& result, const Arguments& arguments,
                       Console& console, const Details&... details) {
  console.warn(result.warnings);
  console.set_status("writing");
  deliver({[&] {
             if (!arguments.certificate.empty())
               result.certificate.value().save(arguments.certificate);
           },
           [&] {
             if (is_standard_output(arguments.output) || is_standard_output(arguments.removed) ||
                 is_standard_output(arguments.certificate))
               return;
             console.print(with_work(
                 arguments.json ? to_json(file, result) + '\n' : describe(file, result, details...),
                 arguments.json));
           }});
}

}  // namespace

int run_solve(const Arguments& arguments, Console& console) {
  check_outputs(arguments, {arguments.output, arguments.removed, arguments.certificate,
                            arguments.options.checkpoint});
  for_each_graph(arguments, console, single_use_option(arguments), [&](const GraphFile& file) {
    SolveOptions options = options_for(file, arguments, console);
    if (!arguments.given_set.empty()) {
      options.initial_set = read_stable_set(arguments.given_set, file, arguments.set_format);
    }
    options.restriction = restriction_for(file, arguments);
    const GracefulStop graceful;
    const SolveResult result =
        file.complement_deferred ? solve_clique(file.graph, options) : solve(file.graph, options);
    const SetFormat format = arguments.output_set_format.value_or(SetFormat::labels);
    deliver({[&] {
               if (!arguments.output.empty())
                 write_vertex_set(arguments.output, result.set, file.labels, format);
             },
             [&] {
               if (!arguments.removed.empty())
                 write_removed_vertices(arguments.removed, result.set, file.labels, format);
             },
             [&] { print_and_certify(file, result, arguments, console, options.restriction); }});
  });
  return kSuccess;
}

int run_theta(const Arguments& arguments, Console& console) {
  check_outputs(arguments, {arguments.certificate, arguments.options.checkpoint});
  for_each_graph(arguments, console, single_use_option(arguments), [&](const GraphFile& file) {
    const GracefulStop graceful;
    const ThetaResult result = theta(file.graph, options_for(file, arguments, console));
    if (const std::string warning = shortfall(result); !warning.empty()) console.warn(warning);
    print_and_certify(file, result, arguments, console);
  });
  return kSuccess;
}

int run_enumerate(const Arguments& arguments, Console& console) {
  for_each_graph(arguments, console, "", [&](const GraphFile& file) {
    EnumerateOptions options{options_for(file, arguments, console), arguments.limit};
    // The start is held back, so that an error before the first set leaves no half of an object.
    std::string before = arguments.json ? enumeration_json_start(file) : describe(file);
    bool has_started = false;
    options.on_set = [&](std::span<const Vertex> set, double) {
      console.print(before +
                    (arguments.json ? to_json(file.labels, set) : describe_set(file, set)));
      before = arguments.json ? ", " : "";
      has_started = true;
    };
    const GracefulStop graceful;
    const EnumerateResult result = enumerate(file.graph, options);
    if (!has_started) console.print(before);
    console.print(arguments.json ? enumeration_json_end(file, result) + '\n' : describe(result));
    console.warn(result.warnings);
  });
  return kSuccess;
}

int run_verify(const Arguments& arguments, Console& console) {
  bool valid = false;
  for_each_graph(arguments, console, "a certificate", [&](const GraphFile& file) {
    console.set_status("verifying");
    const Restriction restriction = restriction_for(file, arguments);
    const VerifyResult result =
        file.complement_deferred
            ? verify_clique(file.graph, arguments.certificate, arguments.options, restriction)
            : verify(file.graph, arguments.certificate, arguments.options, restriction);
    console.print(arguments.json ? to_json(result) + '\n' : describe(result));
    valid = result.valid;
  });
  return valid ? kSuccess : kRejected;
}

int run_check(const Arguments& arguments, Console& console) {
  bool stable = false;
  for_each_graph(arguments, console, "a set", [&](const GraphFile& file) {
    const std::vector<Vertex> set =
        read_vertex_set(arguments.given_set, file.labels, arguments.set_format);
    const CheckResult result = file.complement_deferred ? check_clique(file.graph, set)
                                                        : check_stable_set(file.graph, set);
    console.print(arguments.json ? to_json(file, result) + '\n' : describe(file, result));
    stable = result.stable;
  });
  return stable ? kSuccess : kRejected;
}

}  // namespace thetaset::cli
