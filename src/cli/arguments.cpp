#include "arguments.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>

#include "option_kinds.hpp"
#include "reading_options.hpp"
#include "thetaset/errors.hpp"
#include "values.hpp"

namespace thetaset::cli {
namespace {

void add_graph(CLI::App& app, Arguments& arguments) {
  add_path(app, "GRAPH", "A graph file, or - for standard input", arguments.graph)
      ->required()
      ->group("Positionals");
  add_reading_options(app, arguments.read);
}

void add_running_options(CLI::App& app, RunOptions& run) {
  app.option_defaults()->group("Resources");
  add_value(app, "--threads", "N", "The most threads to use (default: every core allowed)",
            store(run.threads, to_count));
  add_value(app, "--seed", "N", "The seed of all random choices (default: 1)",
            store(run.seed, to_large_count));
  add_value(app, "--time-limit", "SECONDS", "Stop by then, with the best result so far",
            store(run.time_limit, to_number));
  add_value(app, "--memory-limit", "SIZE", "Such as 500M or 4G (default: what is free)",
            store(run.memory_limit, to_size));
}

void add_bounding_options(CLI::App& app, ThetaOptions& theta) {
  app.option_defaults()->group("Bound");
  add_value(app, "--tolerance", "X", "The relative width of the proved interval (default: 1e-4)",
            store(theta.tolerance, to_number));
  add_value(app, "--solver", "NAME", "auto, low-rank, dense or interior-point",
            store(theta.solver, to_solver));
  add_value(app, "--max-rank", "R", "The most columns for the low-rank solver",
            store(theta.max_rank, to_count));
  add_switch(app, "--no-reductions", "Solve the graph as it is", theta.reductions, false);
}

void add_rounding_options(CLI::App& app, SolveOptions& solve) {
  app.option_defaults()->group("Set");
  add_value(app, "--method", "NAME", "auto, patches, vfa, lookahead or benson-ye",
            store(solve.method, to_method));
  add_value(app, "--gap", "X", "End once the proved relative gap is at most X, such as 0.01",
            store(solve.gap, to_number));
  add_value(app, "--regularization", "X", "The VFA's lambda (default: 1e-4)",
            store(solve.regularization, to_number));
  add_value(app, "--vfa-tolerance", "X", "The accuracy of the VFA's values (default: 1e-6)",
            store(solve.vfa_tolerance, to_number));
}

void add_set_format(CLI::App& app, Arguments& arguments) {
  add_value(app, "--set-format", "NAME",
            "How sets are read: labels, indicator or pace\n(default: told from the content)",
            store(arguments.set_format, set_format_named));
}

void add_restriction_options(CLI::App& app, Arguments& arguments) {
  app.option_defaults()->group("Set");
  add_path(app, "--keep", "Vertices that must be in the set", arguments.keep);
  add_path(app, "--exclude", "Vertices that must not be in the set", arguments.exclude);
  add_set_format(app, arguments);
}

void add_single_run(CLI::App& app, Arguments& arguments) {
  add_graph(app, arguments);
  add_running_options(app, arguments.options);
  add_bounding_options(app, arguments.options);
  add_path(app, "--certificate", "Write the proof, for `thetaset verify`", arguments.certificate);
  add_path(app, "--checkpoint", "Save the solver's state here, and go on from it if it exists",
           arguments.options.checkpoint);
  add_switch(app, "--measure-work",
             "Run the work of all threads on one, and report its total and its longest chain",
             arguments.measures_work);
}

void define_solve(CLI::App& app, Arguments& arguments) {
  add_single_run(app, arguments);
  add_rounding_options(app, arguments.options);
  add_path(app, "-o,--output", "Write the set, one vertex a line", arguments.output);
  add_path(app, "--removed", "Write the other vertices, which are a vertex cover",
           arguments.removed);
  add_value(app, "--output-format", "NAME",
            "labels (default); indicator, a 0 or 1 for each vertex;\n"
            "or pace, which makes --removed an `s vc` file",
            store(arguments.output_set_format, set_format_named));
  add_path(app, "--initial-set", "A stable set to start from", arguments.given_set);
  add_restriction_options(app, arguments);
}

void define_verify(CLI::App& app, Arguments& arguments) {
  add_graph(app, arguments);
  add_path(app, "CERTIFICATE", "Written by solve or theta", arguments.certificate)->required();
  add_running_options(app, arguments.options);
  add_restriction_options(app, arguments);
}

void define_check(CLI::App& app, Arguments& arguments) {
  add_set_format(app, arguments);
  add_graph(app, arguments);
  add_path(app, "SET", "Labels, a 0 or 1 for each vertex, or a PACE vertex cover",
           arguments.given_set)
      ->required()
      ->group("Positionals");
}

void define_enumerate(CLI::App& app, Arguments& arguments) {
  add_value(app, "--limit", "N", "Stop after this many sets",
            store(arguments.limit, to_large_count));
  add_graph(app, arguments);
  add_running_options(app, arguments.options);
}

void define_batch(CLI::App& app, Arguments& arguments) {
  BatchOptions& batch = arguments.batch;
  app.add_option_function<std::vector<std::string>>(
         "PATH",
         [&](const std::vector<std::string>& paths) {
           arguments.batch_paths.assign(paths.begin(), paths.end());
         },
         "Graph files, folders, and lists of files (@FILE)")
      ->type_name("")
      ->required();
  add_path(app, "--results", "One JSON line for each graph; a second run goes on from it",
           batch.results)
      ->required();
  add_value(app, "--task", "NAME", "solve (default) or theta", store(batch.task, to_task));
  add_value(app, "--jobs", "N", "The most graphs at a time (default: one for each thread)",
            store(batch.jobs, to_count));
  add_path(app, "--csv", "Also write the results as a table", batch.csv);
  add_path(app, "--certificates,--certificate", "Write a certificate for each graph",
           batch.certificates)
      ->type_name("FOLDER");
  add_path(app, "--checkpoints,--checkpoint", "Keep the state of each unfinished graph",
           batch.checkpoints)
      ->type_name("FOLDER");
  add_reading_options(app, arguments.read);
  add_running_options(app, arguments.options);
  add_bounding_options(app, arguments.options);
  add_rounding_options(app, arguments.options);
  add_restriction_options(app, arguments);
}

void add_output_format(CLI::App& app, const std::string& name, Arguments& arguments) {
  add_value(app, name, "NAME",
            "dimacs, metis, matrix-market, edge-list, graph6 or sdpa\n(default: by the extension)",
            store(arguments.output_format, format_named));
}

void define_convert(CLI::App& app, Arguments& arguments) {
  add_output_format(app, "--to", arguments);
  add_graph(app, arguments);
  add_path(app, "OUTPUT", "The file to write, or - for standard output", arguments.output)
      ->required();
}

void define_generate(CLI::App& app, Arguments& arguments) {
  add_value(app, "FAMILY", "", "One of the families below", [&](const std::string& name) {
    arguments.family = name;
  })->required();
  app.add_option_function<std::vector<std::string>>(
         "PARAMETER",
         [&](const std::vector<std::string>& texts) {
           for (const auto& text : texts) arguments.family_parameters.push_back(to_number(text));
         },
         "The family's numbers")
      ->type_name("");
  add_path(app, "-o,--output", "The file to write (default: DIMACS on standard output)",
           arguments.output);
  add_output_format(app, "--to,--format", arguments);
  add_value(app, "--seed", "N", "The seed of all random choices (default: 1)",
            store(arguments.generate.seed, to_large_count));
  add_value(app, "--max-weight", "W", "Draw weights from 1, ..., W",
            store(arguments.generate.max_weight, to_count));
  add_switch(app, "--shuffle", "Number the vertices in a random order", arguments.generate.shuffle);
}

std::string family_list() {
  std::string list = "Families:\n";
  for (const GraphFamily& family : graph_families()) {
    std::string usage = family.name;
    for (std::size_t i = 0; i < family.parameters.size(); ++i) {
      usage += i < family.required ? ' ' + family.parameters[i] : " [" + family.parameters[i] + ']';
    }
    list += fmt::format("  {:<34}  {}\n", usage, family.description);
  }
  return list + '\n';
}

struct CommandEntry {
  Command command;
  const char* name;
  const char* description;
  const char* example;
  void (*define)(CLI::App&, Arguments&);
};

constexpr std::array<CommandEntry, 9> kCommands{{
    {Command::solve, "solve", "Find a heavy stable set, and prove a bound on the best one",
     "mesh.graph --time-limit 10 --output set.txt", define_solve},
    {Command::theta, "theta", "Prove an interval around the Lovász number",
     "petersen.dimacs --tolerance 1e-6", add_single_run},
    {Command::verify, "verify", "Check a certificate against its graph", "mesh.graph proof.json",
     define_verify},
    {Command::check, "check", "Tell whether anyone's set is stable and maximal, and weigh it",
     "mesh.graph set.txt", define_check},
    {Command::enumerate, "enumerate", "List all maximum weight stable sets",
     "petersen.dimacs --limit 100", define_enumerate},
    {Command::batch, "batch", "Run solve or theta on many graphs, and resume where it stopped",
     "graphs/ --results results.jsonl --time-limit 60", define_batch},
    {Command::info, "info", "Show how a file is read: format, counts, components, weights",
     "talks.csv --weights talk-weights.csv", add_graph},
    {Command::convert, "convert", "Write a graph in another format, or its SDP for another solver",
     "mesh.graph mesh.dimacs", define_convert},
    {Command::generate, "generate", "Write a graph of a known family",
     "cycle 7 --max-weight 10 --output cycle.dimacs", define_generate},
}};

void define_program(CLI::App& app, Arguments& arguments) {
  app.set_version_flag("--version", "thetaset " THETASET_VERSION);
  app.require_subcommand(0, 1);
  app.footer("Each command has its own --help.\n\nExample:\n  thetaset solve mesh.graph");
  for (const CommandEntry& entry : kCommands) {
    CLI::App& command = *app.add_subcommand(entry.name, entry.description);
    command.group("Commands");
    command.callback([&] { arguments.command = entry.command; });
    command.footer(fmt::format("{}Example:\n  thetaset {} {}",
                               entry.command == Command::generate ? family_list() : "", entry.name,
                               entry.example));
    add_switch(command, "--json", "Print each result as one line of JSON", arguments.json);
    add_switch(command, "-q,--quiet", "Show no progress and no warnings", arguments.quiet);
    add_switch(command, "-v,--verbose", "Show a table of the progress", arguments.verbose);
    entry.define(command, arguments);
  }
}

std::string not_a_command(std::string_view word) {
  if (std::error_code ignored; std::filesystem::is_regular_file(word, ignored)) {
    return fmt::format("a command comes before the file, as in `thetaset solve {}`", word);
  }
  return fmt::format("'{}' is not a command", word);
}

// In reverse, as CLI11 takes them. `help solve` stands for `solve --help`.
std::vector<std::string> words_to_parse(int argc, const char* const* argv) {
  std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
  if (!words.empty() && words.front() == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  return {words.rbegin(), words.rend()};
}

// `theta` has none of these, so a batch of that task must not drop them in silence.
void check_options_of_task(const CLI::App& batch, Task task) {
  for (const char* name : {"--method", "--gap", "--regularization", "--vfa-tolerance", "--keep",
                           "--exclude", "--set-format"}) {
    if (task == Task::solve || batch.count(name) == 0) continue;
    throw InputError(fmt::format("{} has no effect on theta; drop it, or use --task solve", name));
  }
}

void check_files_of_sets(const Arguments& arguments) {
  if (arguments.output_set_format == SetFormat::pace && arguments.removed.empty()) {
    throw InputError("PACE's format is that of a vertex cover; add --removed FILE");
  }
  if (arguments.output_set_format && arguments.output.empty() && arguments.removed.empty()) {
    throw InputError("--output-format has no file to write; add --output FILE or --removed FILE");
  }
  // A second reader would find nothing, and take that for an empty list.
  const bool reads_certificate = arguments.command == Command::verify;
  const std::array inputs{arguments.graph,     arguments.read.weights,
                          arguments.given_set, arguments.keep,
                          arguments.exclude,   reads_certificate ? arguments.certificate : ""};
  const auto is_standard_input = [](const auto& path) {
    return path == "-" || path == "/dev/stdin";
  };
  if (std::ranges::count_if(inputs, is_standard_input) > 1) {
    throw InputError("two files cannot share standard input; name one of them");
  }
}

}  // namespace

std::optional<Arguments> parse_arguments(int argc, const char* const* argv, std::string& message) {
  Arguments arguments;
  CLI::App app("The Lovász theta function and maximum weight stable sets, with proofs.",
               "thetaset");
  define_program(app, arguments);
  try {
    app.parse(words_to_parse(argc, argv));
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text);
    message = text.str();
    message.erase(message.find_last_not_of('\n') + 1).push_back('\n');
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    if (!app.get_subcommands().empty()) {
      throw InputError(fmt::format("{}; see `thetaset {} --help`", error.what(),
                                   app.get_subcommands().front()->get_name()));
    }
  }
  if (app.get_subcommands().empty()) {
    throw InputError(
        fmt::format("{}\n\n{}", argc > 1 ? not_a_command(argv[1]) : "name a command", app.help()));
  }
  check_options_of_task(*app.get_subcommand("batch"), arguments.batch.task);
  check_files_of_sets(arguments);
  arguments.read.memory_limit = arguments.options.memory_limit;
  validate(arguments.options);
  return arguments;
}

}  // namespace thetaset::cli
