#include "io/reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/complement.hpp"
#include "io/detection/detect.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/weights_file.hpp"
#include "io/label_order.hpp"
#include "io/text/codec.hpp"
#include "io/text/text_input.hpp"
#include "support/float_mode.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/io.hpp"

namespace thetaset {
namespace {

GraphFile read_single_graph(io::TextInput& input, Format format, bool& lists_vertices) {
  switch (format) {
    case Format::dimacs:
      return io::read_dimacs(input);
    case Format::dimacs_binary:
      return io::read_dimacs_binary(input);
    case Format::metis:
      return io::read_metis(input);
    case Format::matrix_market:
      return io::read_matrix_market(input);
    case Format::gset:
      return io::read_gset(input);
    case Format::edge_list:
      return io::read_edge_list(input, lists_vertices);
    case Format::gml:
      return io::read_gml(input);
    case Format::graphml:
      return io::read_graphml(input);
    case Format::sdpa:
      return io::read_sdpa(input);
    case Format::matrix:
      return io::read_matrix(input);
    case Format::adjacency:
      return io::read_adjacency(input);
    case Format::sif:
      return io::read_sif(input);
    case Format::tgf:
      return io::read_tgf(input);
    case Format::dot:
      return io::read_dot(input);
    case Format::pajek:
      return io::read_pajek(input);
    case Format::json:
      return io::read_node_link(input);
    default:
      return io::read_points(input);
  }
}

void refuse_contradictions(const std::filesystem::path& path, const ReadOptions& options) {
  if (options.unweighted && (!options.weights.empty() || !options.weight_attribute.empty())) {
    throw InputError(
        fmt::format("{} and --unweighted contradict each other; drop one of them",
                    options.weights.empty() ? "--weight-attribute" : "a weights file"));
  }
  if (path == "-" && options.weights == "-") {
    throw InputError("the graph and its weights cannot both be standard input; put one in a file");
  }
}

// An option that had no effect would leave the user with the answer for another graph.
void refuse_idle_options(const io::TextInput& input, Format format) {
  const ReadOptions& options = input.options();
  const auto require = [&](bool is_given, std::string_view flag,
                           std::initializer_list<Format> formats) {
    if (!is_given || std::find(formats.begin(), formats.end(), format) != formats.end()) return;
    input.fail_at(0,
                  fmt::format("is read as {}, on which {} has no effect; drop it, or name another "
                              "format with --format",
                              to_string(format), flag));
  };
  using enum Format;
  require(!options.columns.empty(), "--columns", {edge_list, points});
  require(options.edge_if.has_value(), "--edge-if", {edge_list, matrix, matrix_market});
  require(options.radius.has_value(), "--radius", {points});
  require(!options.weight_attribute.empty() && options.weights.empty(), "--weight-attribute",
          {gml, graphml, dot, pajek, json, points});
}

void apply_weights_and_order(io::TextInput& input, GraphFile& file, bool lists_vertices) {
  const ReadOptions& options = input.options();
  if (options.unweighted) file.graph = std::move(file.graph).with_weights({});
  const bool follows_labels =
      options.weights.empty() || io::apply_weights_file(input, file, lists_vertices);
  if (options.sort_labels && io::sort_by_label(file) && !follows_labels) {
    input.fail_at(
        0, "--sort-labels leaves open which order the weights are in; put a label beside each");
  }
}

bool has_clique_extension(const std::filesystem::path& path) {
  std::filesystem::path name = io::plain_file_name(path);
  if (name.extension() == ".b") name = name.stem();
  return name.extension() == ".clq" || name.extension() == ".wclq";
}

void finish_reading(io::TextInput& input, GraphFile& file, bool lists_vertices = true) {
  const ReadOptions& options = input.options();
  apply_weights_and_order(input, file, lists_vertices);
  if (std::ranges::any_of(file.graph.weights(), [](double weight) { return weight >= 0x1p53; })) {
    input.warn_at(0,
                  "weights from 2^53 on are read to 16 digits, and results hold for those values");
  }
  if (options.complement && options.defer_complement && io::has_sparse_cliques(file.graph)) {
    file.complement_deferred = true;
  } else if (options.complement) {
    const std::int64_t edges = io::complement_edge_count(file.graph);
    input.require_memory(2.0 * sizeof(Vertex) * static_cast<double>(edges),
                         fmt::format("the complement, with {} edges,", edges));
    file.graph = file.graph.complement();
  } else if (has_clique_extension(input.inner_name())) {
    input.warn_at(0, "this is a clique instance; pass --complement to find its cliques");
  }
  file.path = input.path();
  file.warnings = input.take_warnings();
}

}  // namespace

std::int64_t GraphFile::edge_count() const {
  return complement_deferred ? io::complement_edge_count(graph) : graph.edge_count();
}

struct GraphReader::State {
  io::TextInput input;
  Format format = Format::dimacs;
  std::int64_t next_index = 0;
};

GraphReader::GraphReader(const std::filesystem::path& path, const ReadOptions& options) {
  const DefaultFloatMode float_mode;
  refuse_contradictions(path, options);
  state_ = std::make_unique<State>(State{io::TextInput(path, options)});
  state_->format = io::detect_format(state_->input);
  refuse_idle_options(state_->input, state_->format);
}

GraphReader::GraphReader(GraphReader&&) noexcept = default;
GraphReader& GraphReader::operator=(GraphReader&&) noexcept = default;
GraphReader::~GraphReader() = default;

Format GraphReader::format() const { return state_->format; }

std::optional<GraphFile> GraphReader::next() {
  const DefaultFloatMode float_mode;
  io::TextInput& input = state_->input;
  const std::int64_t index = state_->next_index++;
  if (index > 0) input.lift_time_limit();
  std::optional<GraphFile> file;
  bool lists_vertices = true;
  if (io::holds_many_graphs(format())) {
    std::string_view line;
    if (!io::next_graph6_line(input, line)) return std::nullopt;
    file = io::parse_graph6_line(input, line);
    file->index = index;
  } else if (index == 0) {
    file = read_single_graph(input, format(), lists_vertices);
  }
  if (!file) return std::nullopt;
  finish_reading(input, *file, lists_vertices);
  return file;
}

GraphFile io::read_graph6_text(std::string_view line, const std::filesystem::path& path,
                               std::int64_t line_number, const ReadOptions& options) {
  const DefaultFloatMode float_mode;
  TextInput input(path, options, nullptr);
  input.set_line_number(line_number);
  GraphFile file = parse_graph6_line(input, line);
  refuse_idle_options(input, file.format);
  finish_reading(input, file);
  return file;
}

GraphFile read_graph(const std::filesystem::path& path, const ReadOptions& options) {
  GraphReader reader(path, options);
  std::optional<GraphFile> file = reader.next();
  const std::string name = io::input_name(path);
  if (!file) throw InputError(name + ": holds no graph; check the command that wrote it");
  if (reader.next()) file->warnings.push_back(name + ": holds several graphs; the first is used");
  return std::move(*file);
}

}  // namespace thetaset
