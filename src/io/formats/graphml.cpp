#include <fmt/core.h>

#include <algorithm>
#include <pugixml.hpp>

#include "io/formats/node_list.hpp"
#include "io/formats/readers.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

std::string_view name_of(pugi::xml_node key) {
  return key.attribute("attr.name").as_string(key.attribute("id").value());
}

bool is_for(pugi::xml_node key, std::string_view owner) {
  return is_one_of(key.attribute("for").as_string("all"), {owner, "all"});
}

// The <key> that declares an attribute of this name for nodes, or for edges.
pugi::xml_node find_key(pugi::xml_node root, std::string_view owner, std::string_view name) {
  for (const pugi::xml_node key : root.children("key")) {
    if (is_word(name_of(key), name) && is_for(key, owner)) return key;
  }
  return {};
}

// The element that holds the value of `key` for a node or an edge, if there is one.
pugi::xml_node find_value(pugi::xml_node owner, pugi::xml_node key) {
  if (!key) return {};
  const auto data = owner.find_child_by_attribute("data", "key", key.attribute("id").value());
  return !data.empty() ? data : key.child("default");
}

// pugixml splits a text at each comment and CDATA section.
std::string text_of(pugi::xml_node element) {
  std::string text;
  for (const pugi::xml_node part : element.children()) {
    if (part.type() == pugi::node_pcdata || part.type() == pugi::node_cdata) text += part.value();
  }
  return text;
}

class GraphmlParser {
 public:
  explicit GraphmlParser(TextInput& input)
      : input_(input), text_(input.take_rest()), nodes_(input) {}

  GraphFile parse() {
    constexpr double kTreeBytesPerByte = 8;
    input_.require_memory(kTreeBytesPerByte * static_cast<double>(text_.size()), "its XML tree");
    pugi::xml_document document;
    const auto parsed =
        document.load_buffer(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) {
      move_to(parsed.offset);
      input_.fail(fmt::format("the XML is damaged or cut short ({}); export the graph again",
                              parsed.description()));
    }
    const pugi::xml_node root = document.child("graphml");
    const pugi::xml_node graph = root.child("graph");
    if (!graph) input_.fail_at(0, "has no <graph> in a <graphml>; export the graph as GraphML");
    for (const auto second : {graph.next_sibling("graph"), root.next_sibling("graphml")}) {
      if (!second) continue;
      move_to(second.offset_debug());
      input_.fail("a second graph starts here; put each in a file of its own");
    }
    for (const pugi::xml_node key : root.children("key")) {
      const bool is_numeric =
          is_one_of(key.attribute("attr.type").value(), {"int", "long", "float", "double"});
      const bool is_first_weight =
          nodes_.is_weight(name_of(key)) && find_key(root, "node", lower_case(name_of(key))) == key;
      if (is_first_weight || (is_numeric && is_for(key, "node") && !nodes_.is_weight(name_of(key))))
        node_keys_.push_back(key);
    }
    edge_weight_ = find_key(root, "edge", "weight");
    // igraph makes up ids and keeps the names here. For other writers the ids are the names.
    if (graph.child("node").attribute("id").value() == std::string_view("n0")) {
      node_name_ = find_key(root, "node", "name");
    }
    move_to(graph.offset_debug());
    if (is_word(graph.attribute("edgedefault").value(), "directed")) {
      nodes_.records().ignore_direction();
    }
    for (const pugi::xml_node element : graph.children()) parse_element(element);
    return nodes_.finish(Format::graphml);
  }

 private:
  void parse_element(pugi::xml_node element) {
    move_to(element.offset_debug());
    const std::string_view name = element.name();
    if (name == "hyperedge" || !element.child("graph").empty()) {
      input_.fail("hyperedges and nested graphs have no stable sets; export a plain graph");
    }
    if (name == "node") {
      const Vertex node = nodes_.add_node(element.attribute("id").value(),
                                          text_of(find_value(element, node_name_)));
      for (const pugi::xml_node key : node_keys_) {
        if (const auto value = find_value(element, key))
          nodes_.set_attribute(node, name_of(key), text_of(value));
      }
    } else if (name == "edge") {
      nodes_.add_edge(element.attribute("source").value(), element.attribute("target").value());
      nodes_.records().ignore_weight(trim(text_of(find_value(element, edge_weight_))));
    }
  }

  // Keeps the input's line number in step, for messages.
  void move_to(std::ptrdiff_t offset) {
    for (; position_ < std::min(offset, std::ssize(text_)); ++position_) {
      const char c = text_[position_];
      if (c == '\n' || (c == '\r' && text_.substr(position_ + 1, 1) != "\n")) ++line_;
    }
    input_.set_line_number(line_);
  }

  TextInput& input_;
  std::string_view text_;
  NodeList nodes_;
  std::vector<pugi::xml_node> node_keys_;  // The weight, and other numbers.
  pugi::xml_node node_name_;
  pugi::xml_node edge_weight_;
  std::ptrdiff_t position_ = 0;
  std::int64_t line_ = 1;
};

}  // namespace

GraphFile read_graphml(TextInput& input) { return GraphmlParser(input).parse(); }

}  // namespace thetaset::io
