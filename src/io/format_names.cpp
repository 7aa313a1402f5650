#include <fmt/core.h>

#include <array>

#include "io/text/codec.hpp"
#include "io/text/words.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/io.hpp"

namespace thetaset {
namespace {

struct FormatName {
  Format format;
  std::string_view name;
  std::string_view extensions_and_aliases;
};

constexpr std::array<FormatName, 19> kFormatNames{{
    {Format::dimacs, "dimacs", "clq col mis gr gph wclq mwvc"},
    {Format::dimacs_binary, "dimacs-binary", "b dimacs_binary"},
    {Format::metis, "metis", "graph mgraph chaco"},
    {Format::matrix_market, "matrix-market", "mtx mm matrixmarket matrix_market"},
    {Format::gset, "gset", "rudy csdp"},
    {Format::edge_list, "edge-list", "edgelist edge_list edges el csv tsv snap konect"},
    {Format::graph6, "graph6", "g6"},
    {Format::sparse6, "sparse6", "s6"},
    {Format::gml, "gml", ""},
    {Format::graphml, "graphml", ""},
    {Format::sdpa, "sdpa", "dat-s"},
    {Format::matrix, "matrix", ""},
    {Format::adjacency, "adjacency", "adjlist"},
    {Format::sif, "sif", ""},
    {Format::tgf, "tgf", ""},
    {Format::dot, "dot", "gv"},
    {Format::pajek, "pajek", "net paj"},
    {Format::json, "json", "cyjs node-link"},
    {Format::points, "points", ""},
}};

std::optional<Format> find_format(std::string_view word) {
  for (auto [format, name, others] : kFormatNames) {
    for (; !name.empty(); name = io::take_word(others)) {
      if (io::is_word(word, name)) return format;
    }
  }
  return std::nullopt;
}

}  // namespace

std::string_view to_string(Format format) {
  return kFormatNames.at(static_cast<std::size_t>(format)).name;
}

Format format_named(std::string_view name) {
  if (const auto format = find_format(name)) return *format;
  std::string known;
  for (const FormatName& entry : kFormatNames) {
    known += fmt::format("{}{}", known.empty() ? "" : ", ", entry.name);
  }
  throw InputError(fmt::format("there is no format {}; use one of {}", io::excerpt(name), known));
}

std::optional<Format> format_of_path(const std::filesystem::path& path) {
  const std::string extension = io::plain_file_name(path).extension();
  return extension.empty() ? std::nullopt : find_format(extension.substr(1));
}

}  // namespace thetaset
