#include <fmt/core.h>

#include "io/formats/readers.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {

GraphFile finish_gset(TextInput& input, EdgeRecords& records, Vertex vertex_count) {
  bool has_zero = false;
  bool has_last = false;
  records.renumber([&](Vertex v) {
    has_zero |= v == 0;
    has_last |= v == vertex_count;
    return v;
  });
  if (has_zero && has_last) {
    input.fail_at(0, fmt::format("the header declares {0} vertices, but both 0 and {0} occur; "
                                 "correct the header, or pass --format edge-list --header",
                                 vertex_count));
  }
  if (has_zero) input.warn_at(0, "vertex 0 occurs, so the vertices are numbered from 0");
  const Vertex first = has_zero ? 0 : 1;
  records.renumber([&](Vertex v) { return v - first; });
  return {records.build(vertex_count), Labels(vertex_count, first), Format::gset};
}

GraphFile read_gset(TextInput& input) {
  std::string_view line;
  if (!input.next_record(line)) input.fail("the GSet header is missing; add 'VERTICES EDGES'");
  const std::int64_t vertices = input.count_in(take_word(line), "vertices");
  const bool has_two_lines = line.empty();  // As for CSDP.
  if (has_two_lines && !input.next_record(line)) line = {};
  const std::int64_t edges = input.count_in(take_word(line), "edges");
  if (has_two_lines && to_real(take_word(line))) {
    input.fail(
        "the line above holds one number, so the number of edges should stand alone here; "
        "complete the line above, as an edge or as 'VERTICES EDGES'");
  }
  const std::int64_t header_line = input.line_number();
  input.require_room_for(vertices, edges);
  const auto vertex_count = static_cast<Vertex>(vertices);

  const auto number_in = [&](std::string_view word) {
    return word == "0" ? 0 : input.vertex_in(word, vertex_count) + 1;
  };
  EdgeRecords records(input);
  std::int64_t weighted_records = 0;
  bool last_has_weight = true;
  while (input.next_record(line)) {
    const Vertex u = number_in(take_word(line));
    const Vertex v = number_in(take_word(line));
    const std::string_view weight = take_word(line);
    records.add(u, v);
    records.ignore_weight(weight);
    last_has_weight = !weight.empty();
    weighted_records += last_has_weight ? 1 : 0;
  }
  if (records.count() != edges) input.fail_on_count(header_line, "edges", edges, records.count());
  if (!last_has_weight && weighted_records > 0 && weighted_records + 1 == records.count()) {
    input.fail_unless_lenient(input.line_number(), "only the last edge lacks a weight",
                              "the file is probably cut short: copy it again, or pass --lenient");
  }
  return finish_gset(input, records, vertex_count);
}

}  // namespace thetaset::io
