// Trivial Graph Format: a node's id and label on each line, a line with #, and then the edges.

#include "io/formats/node_list.hpp"
#include "io/formats/readers.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {

GraphFile read_tgf(TextInput& input) {
  NodeList nodes(input);
  bool has_all_nodes = false;
  for (std::string_view line; input.next_line(line);) {
    line = trim(line);
    has_all_nodes |= line == "#" && nodes.node_count() > 0;
    if (line.empty() || is_comment(line)) continue;
    const std::string id(take_word(line));
    if (has_all_nodes) {
      nodes.add_edge(id, std::string(take_word(line)));
    } else {
      nodes.add_node(id, std::string(trim(line)));
    }
  }
  if (!has_all_nodes && nodes.node_count() > 0) {
    input.fail_unless_lenient(input.line_number(), "no line with # ends the nodes",
                              "the file is probably cut short: copy it again, or pass --lenient");
  }
  return nodes.finish(Format::tgf);
}

}  // namespace thetaset::io
