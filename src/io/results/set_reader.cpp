#include "io/results/set_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <utility>

#include "io/text/table.hpp"
#include "io/text/unicode.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

// Numbers may share a line, as in a JSON array.
template <typename Visit>
void for_each_listed_number(std::string_view line, Visit visit) {
  std::string numbers(line);
  std::ranges::replace_if(
      numbers, [](char c) { return std::string_view(",;[]\"").find(c) != std::string_view::npos; },
      ' ');
  line = numbers;
  for (auto word = take_word(line); !word.empty(); word = take_word(line)) visit(word);
}

// What speaks against one way of reading a file. It is an error only if that way is taken.
struct Objection {
  std::int64_t line = 0;
  std::string message;
};

struct SetReading {
  ListedSet set;
  std::optional<Objection> objection;

  void add(Vertex v, const TextInput& input) {
    set.vertices.push_back(v);
    set.lines.push_back(input.line_number());
  }
  ListedSet take(const TextInput& input) {
    if (objection) input.fail_at(objection->line, objection->message);
    return std::move(set);
  }
};

struct LabelReading : SetReading {
  explicit LabelReading(const Labels& known) : labels(known), is_listed(known.size()) {}

  void read(TextInput& input, std::string_view line) {
    if (objection) return;
    if (labels.are_integers()) {
      for_each_listed_number(line, [&](std::string_view word) { read_label(input, word); });
    } else {
      row.split_continued(input, line);
      read_label(input, row[0]);
    }
  }

  void read_label(const TextInput& input, std::string_view label) {
    if (objection) return;
    const auto v = labels.find(as_utf8(label));
    if (!v) {
      objection = {input.line_number(),
                   fmt::format("the graph has no vertex {}; list one of its labels on each line",
                               excerpt(label))};
    } else if (is_listed[*v]) {
      has_repeat = true;
    } else {
      is_listed[*v] = true;
      add(*v, input);
    }
  }

  const Labels& labels;
  std::vector<bool> is_listed;
  RowSplitter row{kNoSeparator};
  bool has_repeat = false;
};

struct IndicatorReading : SetReading {
  explicit IndicatorReading(Vertex vertices) : vertex_count(vertices) {
    set.format = SetFormat::indicator;
  }

  void read(const TextInput& input, std::string_view line) {
    if (objection) return;
    for_each_listed_number(line, [&](std::string_view word) {
      const std::optional<double> value = to_real(word);
      const bool is_one = value == 1.0 || is_word(word, "true");
      if (!is_one && value != 0.0 && !is_word(word, "false") && !objection) {
        objection = {input.line_number(), excerpt(word) + " is neither 0 nor 1"};
      }
      if (is_one && entries < vertex_count) add(static_cast<Vertex>(entries), input);
      ++entries;
    });
  }

  ListedSet take_whole(const TextInput& input) {
    if (!objection && entries != vertex_count) {
      objection = {0, fmt::format("a 0/1 vector has an entry for each of the {} vertices, but this "
                                  "one has {}; check that it is for this graph",
                                  vertex_count, entries)};
    }
    return take(input);
  }

  Vertex vertex_count;
  std::int64_t entries = 0;
};

bool is_pace_comment(std::string_view line) { return is_word(take_word(line), "c"); }

bool is_pace_header(std::string_view line) {
  return is_word(take_word(line), "s") && is_word(take_word(line), "vc");
}

// `line` is the header, "s vc VERTICES SIZE".
ListedSet read_pace_cover(TextInput& input, std::string_view line, Vertex vertex_count) {
  const std::int64_t header_line = input.line_number();
  take_word(line);
  take_word(line);
  if (const auto count = input.count_in(take_word(line), "vertices"); count != vertex_count) {
    input.fail(
        fmt::format("the cover is for {} vertices, but the graph has {}; check that they "
                    "belong together",
                    count, vertex_count));
  }
  const std::int64_t declared = input.count_in(take_word(line), "vertices in the cover");
  std::vector<bool> is_covered(vertex_count);
  while (input.next_record(line)) {
    if (is_pace_comment(line)) continue;
    for_each_listed_number(line, [&](std::string_view word) {
      is_covered[input.vertex_in(word, vertex_count)] = true;
    });
  }
  ListedSet set{.format = SetFormat::pace};
  for (Vertex v = 0; v < vertex_count; ++v) {
    if (!is_covered[v]) set.vertices.push_back(v);
  }
  if (const auto listed = vertex_count - std::ssize(set.vertices); listed != declared) {
    input.fail_at(header_line, fmt::format("the cover should have {} vertices, but has {}; the "
                                           "file may be cut short",
                                           declared, listed));
  }
  return set;
}

SetFormat likelier_format(const TextInput& input, const LabelReading& list,
                          const IndicatorReading& vector) {
  if (vector.objection) return SetFormat::labels;
  const bool is_proper_list = !list.objection && !list.has_repeat;
  if (vector.entries != vector.vertex_count) {
    // So many zeros and ones are a vector all the same, and its length is the fault to name.
    return vector.entries > 2 && !is_proper_list ? SetFormat::indicator : SetFormat::labels;
  }
  if (is_proper_list && !std::ranges::is_permutation(list.set.vertices, vector.set.vertices)) {
    input.fail_at(0,
                  "this gives one set as a list of labels, and another as a 0/1 vector; pass "
                  "--set-format labels or --set-format indicator");
  }
  return SetFormat::indicator;
}

}  // namespace

std::int64_t ListedSet::line_of(Vertex v) const {
  return lines.empty() ? 0 : lines[std::ranges::find(vertices, v) - vertices.begin()];
}

ListedSet read_listed_set(TextInput& input, const Labels& labels, std::optional<SetFormat> format) {
  LabelReading list(labels);
  IndicatorReading vector(labels.size());
  bool may_be_pace = !format || format == SetFormat::pace;
  for (std::string_view line; input.next_line(line);) {
    if (trim(line).empty() || is_comment(trim(line))) continue;
    if (may_be_pace && is_pace_header(line) && (format || !labels.find(trim(line)))) {
      return read_pace_cover(input, line, labels.size());
    }
    may_be_pace = may_be_pace && is_pace_comment(line);
    vector.read(input, line);
    list.read(input, line);  // Last, since a quoted label may take further lines.
  }
  if (format == SetFormat::pace) {
    input.fail_at(0, "a PACE solution starts with `s vc`, and this does not; drop --set-format");
  }
  const SetFormat taken = format ? *format : likelier_format(input, list, vector);
  return taken == SetFormat::labels ? list.take(input) : vector.take_whole(input);
}

}  // namespace thetaset::io
