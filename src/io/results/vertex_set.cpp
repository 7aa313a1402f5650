// Files of sets of vertices: labels, 0/1 vectors and PACE's vertex covers.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "graph/restriction.hpp"
#include "io/results/set_reader.hpp"
#include "io/text/output_file.hpp"
#include "io/text/table.hpp"
#include "io/text/words.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/sets.hpp"

namespace thetaset {
namespace {

constexpr std::array<std::string_view, 3> kSetFormatNames{"labels", "indicator", "pace"};

std::vector<bool> members_of(std::span<const Vertex> set, const Labels& labels) {
  std::vector<bool> is_member(labels.size());
  for (const Vertex v : set) {
    if (v < 0 || v >= labels.size()) {
      throw InputError(
          fmt::format("the set holds vertex {}, but there are {} labels", v, labels.size()));
    }
    is_member[v] = true;
  }
  return is_member;
}

void write_members(const std::filesystem::path& path, const std::vector<bool>& is_member,
                   const Labels& labels, SetFormat format) {
  io::OutputFile file(path);
  if (format == SetFormat::pace) {
    file.write(fmt::format("s vc {} {}\n", labels.size(),
                           std::count(is_member.begin(), is_member.end(), true)));
  }
  for (Vertex v = 0; v < labels.size(); ++v) {
    if (format == SetFormat::indicator) {
      file.write(is_member[v] ? "1\n" : "0\n");
    } else if (is_member[v]) {
      file.write(format == SetFormat::pace ? std::to_string(v + 1)
                                           : io::table_field(labels[v], io::kNoSeparator));
      file.write("\n");
    }
  }
  file.commit();
}

SetKind kind_of_sets(const GraphFile& file) {
  return file.complement_deferred ? SetKind::clique : SetKind::stable;
}

std::vector<Vertex> in_increasing_order(std::vector<Vertex> set) {
  std::ranges::sort(set);
  return set;
}

// A cover would stand for the vertices that it does not list, which nobody means here.
std::vector<Vertex> read_kept_or_excluded(const std::filesystem::path& path, const Labels& labels,
                                          std::optional<SetFormat> format) {
  if (path.empty()) return {};
  io::TextInput input(path, {});
  if (format == SetFormat::pace) format.reset();  // That is meant for the initial set.
  io::ListedSet listed = io::read_listed_set(input, labels, format);
  if (listed.format == SetFormat::pace) {
    input.fail_at(0, "this is a PACE solution; list the vertices to keep or exclude by label");
  }
  return std::move(listed.vertices);
}

}  // namespace

std::string_view to_string(SetFormat format) {
  return kSetFormatNames.at(static_cast<std::size_t>(format));
}

SetFormat set_format_named(std::string_view name) {
  const auto* const found = std::ranges::find(kSetFormatNames, name);
  if (found == kSetFormatNames.end()) {
    throw InputError(io::excerpt(name) + " is no format of sets; use labels, indicator or pace");
  }
  return static_cast<SetFormat>(found - kSetFormatNames.begin());
}

void write_vertex_set(const std::filesystem::path& path, std::span<const Vertex> set,
                      const Labels& labels) {
  io::OutputFile file(path);
  for (const Vertex v : set) file.write(io::table_field(labels[v], io::kNoSeparator) + '\n');
  file.commit();
}

void write_vertex_set(const std::filesystem::path& path, std::span<const Vertex> set,
                      const Labels& labels, SetFormat format) {
  write_members(path, members_of(set, labels), labels,
                format == SetFormat::pace ? SetFormat::labels : format);
}

void write_removed_vertices(const std::filesystem::path& path, std::span<const Vertex> set,
                            const Labels& labels, SetFormat format) {
  std::vector<bool> is_removed = members_of(set, labels);
  is_removed.flip();
  write_members(path, is_removed, labels, format);
}

std::vector<Vertex> read_vertex_set(const std::filesystem::path& path, const Labels& labels,
                                    std::optional<SetFormat> format) {
  io::TextInput input(path, {});
  return in_increasing_order(io::read_listed_set(input, labels, format).vertices);
}

std::vector<Vertex> read_stable_set(const std::filesystem::path& path, const GraphFile& file,
                                    std::optional<SetFormat> format) {
  io::TextInput input(path, {});
  io::ListedSet listed = io::read_listed_set(input, file.labels, format);
  if (const auto pair = find_clash(file.graph, listed.vertices, kind_of_sets(file))) {
    input.fail_at(listed.line_of(pair->v),
                  fmt::format("{} is adjacent to {}, so the set is not stable; {}",
                              io::excerpt(file.labels[pair->v]), io::excerpt(file.labels[pair->u]),
                              listed.format == SetFormat::pace ? "add one of them to the cover"
                                                               : "remove one of them"));
  }
  return in_increasing_order(std::move(listed.vertices));
}

std::vector<Vertex> read_stable_set(const std::filesystem::path& path, const GraphFile& file) {
  return read_stable_set(path, file, std::nullopt);
}

Restriction read_restriction(const std::filesystem::path& keep,
                             const std::filesystem::path& exclude, const GraphFile& file,
                             std::optional<SetFormat> format) {
  const Restriction listed{read_kept_or_excluded(keep, file.labels, format),
                           read_kept_or_excluded(exclude, file.labels, format)};
  try {
    return checked_restriction(file.graph, listed, kind_of_sets(file),
                               [&](Vertex v) { return io::excerpt(file.labels[v]); });
  } catch (const InputError& error) {  // Each fault is one of a kept vertex.
    throw InputError(fmt::format("{}: {}", io::input_name(keep), error.what()));
  }
}

}  // namespace thetaset
