// Node-link JSON, as networkx, D3 and Cytoscape write it: a list of nodes, and one of edges that
// name their ends by id. networkx's adjacency form has a list of neighbours for each node instead.

#include <fmt/core.h>

#include <algorithm>
#include <istream>
#include <nlohmann/json.hpp>

#include "io/formats/node_list.hpp"
#include "io/formats/readers.hpp"
#include "io/text/notation.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

using JsonValue = nlohmann::json;

// Hands the text to the parser in blocks, so that the time limit holds while it works.
class WatchedText final : public std::streambuf {
 public:
  WatchedText(TextInput& input, std::string& text) : input_(input), rest_(text) {}

 private:
  int_type underflow() override {
    if (rest_.empty()) return traits_type::eof();
    input_.keep_watch();
    const std::span<char> block = rest_.first(std::min<std::size_t>(rest_.size(), 256));
    rest_ = rest_.subspan(block.size());
    setg(block.data(), block.data(), block.data() + block.size());
    return traits_type::to_int_type(block.front());
  }

  TextInput& input_;
  std::span<char> rest_;
};

// Checks the nesting, and turns Python's NaN and Infinity, which JSON lacks, into null.
std::string checked_json(TextInput& input, std::string_view text) {
  std::string checked;
  checked.reserve(text.size());
  int depth = 0;
  bool is_in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const std::string_view rest = text.substr(i);
    if (!is_in_string && (rest.starts_with("NaN") || rest.starts_with("Infinity") ||
                          rest.starts_with("-Infinity"))) {
      checked += "null";
      i += c == 'N' ? 2 : rest.find('y');
      continue;
    }
    checked += c;
    if (c == '"') is_in_string = !is_in_string;
    if (is_in_string && c == '\\' && i + 1 < text.size()) checked += text[++i];
    if (is_in_string) continue;
    depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
    if (depth > kDeepestNesting) fail_on_nesting(input);
  }
  return checked;
}

JsonValue parse_json(TextInput& input) {
  constexpr double kTreeBytesPerByte = 16;
  const std::string_view raw = input.take_rest();
  input.require_memory(kTreeBytesPerByte * static_cast<double>(raw.size()), "its JSON tree");
  std::string text = checked_json(input, raw);
  WatchedText buffer(input, text);
  std::istream stream(&buffer);
  try {
    return JsonValue::parse(stream);
  } catch (const JsonValue::parse_error& error) {
    const std::string_view read = std::string_view(text).substr(0, error.byte - 1);
    input.fail_at(
        1 + std::count(read.begin(), read.end(), '\n'),
        read.size() == text.size()
            ? "the JSON is cut short; copy the file again"
            : fmt::format(
                  "the JSON is damaged, or goes on after its end, at {}; export one graph again",
                  excerpt(std::string_view(text).substr(read.size()))));
  } catch (const JsonValue::out_of_range&) {
    input.fail_at(0, "a number in the JSON is too large; write a finite one");
  }
}

const JsonValue* member_of(const JsonValue& object, std::initializer_list<const char*> names) {
  for (const char* name : names) {
    if (const auto found = object.find(name); found != object.end()) return &*found;
  }
  return nullptr;
}

std::string json_text(const JsonValue& value) {
  return value.is_string() ? value.get<std::string>() : value.dump();
}

// Cytoscape keeps the attributes of an element in its "data".
const JsonValue& fields_of_element(const JsonValue& element) {
  const JsonValue* const data = member_of(element, {"data"});
  return data != nullptr && data->is_object() && member_of(element, {"id", "source"}) == nullptr
             ? *data
             : element;
}

class NodeLinkParser {
 public:
  explicit NodeLinkParser(TextInput& input) : input_(input), nodes_(input) {}

  GraphFile parse(const JsonValue& root) {
    const JsonValue* graph = &root;
    if (member_of(root, {"nodes", "links", "edges"}) == nullptr) {
      if (const JsonValue* const inner = member_of(root, {"elements", "graph"})) graph = inner;
    }
    if (const JsonValue* const directed = member_of(root, {"directed"});
        directed != nullptr && *directed == true) {
      nodes_.records().ignore_direction();
    }
    graph->is_array() ? parse_elements(*graph) : parse_lists(*graph);
    return nodes_.finish(Format::json);
  }

 private:
  const JsonValue* list_of(const JsonValue& graph, const char* name) const {
    const JsonValue* const list = member_of(graph, {name});
    if (list == nullptr || list->is_array()) return list;
    input_.fail_at(0, fmt::format("\"{}\" is no list; save the graph as node-link JSON", name));
  }

  void parse_lists(const JsonValue& graph) {
    const JsonValue* const nodes = list_of(graph, "nodes");
    const JsonValue* const links = list_of(graph, "links");
    const JsonValue* const edges = list_of(graph, "edges");
    const JsonValue* const adjacency = list_of(graph, "adjacency");
    if (links == nullptr && edges == nullptr && (adjacency == nullptr || nodes == nullptr)) {
      input_.fail_at(
          0, "this JSON has no list of \"links\" or \"edges\"; save the graph as node-link JSON");
    }
    has_node_list_ = nodes != nullptr;
    if (nodes != nullptr) {
      for (const JsonValue& node : *nodes) add_node(node);
    }
    for (const JsonValue* const list : {links, edges}) {
      for (std::size_t i = 0; list != nullptr && i < list->size(); ++i) add_edge((*list)[i]);
    }
    if (adjacency != nullptr) add_neighbors(*adjacency);
  }

  // Nodes and edges in one list, as in Cytoscape.js; or edges alone, as pandas writes records.
  void parse_elements(const JsonValue& elements) {
    const auto is_edge = [](const JsonValue& element) {
      return element.is_array() ||
             member_of(fields_of_element(element), {"source", "from"}) != nullptr;
    };
    for (const JsonValue& element : elements) {
      if (is_edge(element)) continue;
      if (&fields_of_element(element) == &element) {
        input_.fail_at(0,
                       "the records of this JSON have no \"source\" and \"target\"; name the ends "
                       "so, or save it as CSV");
      }
      add_node(element);
      has_node_list_ = true;
    }
    for (const JsonValue& element : elements) {
      if (is_edge(element)) add_edge(element);
    }
  }

  void add_node(const JsonValue& element) {
    input_.keep_watch();
    const JsonValue& node = fields_of_element(element);
    const JsonValue* const id =
        node.is_object() ? member_of(node, {"id", "key", "name", "label"}) : &node;
    ids_.push_back(id != nullptr ? json_text(*id) : std::to_string(ids_.size()));
    has_numeric_ids_ |=
        id != nullptr &&
        (id->is_number() || (to_integer(ids_.back()) && member_of(node, {"id", "key"}) != nullptr));
    const JsonValue* const name = &node == &element ? nullptr : member_of(node, {"name"});
    const Vertex v = nodes_.add_node(ids_.back(), name != nullptr ? json_text(*name) : "");
    for (const JsonValue* const fields : {&node, member_of(node, {"attributes"})}) {
      if (fields == nullptr || !fields->is_object()) continue;
      for (auto field = fields->begin(); field != fields->end(); ++field) {
        if (field->is_number() || nodes_.is_weight(field.key()))
          nodes_.set_attribute(v, field.key(), json_text(*field));
      }
    }
  }

  // D3 and old networkx give an end as a position in the list of nodes.
  std::string id_of_end(const JsonValue& end) {
    if (const JsonValue* const id = member_of(end, {"id"})) return json_text(*id);
    if (end.is_null()) input_.fail_at(0, "an edge ends at null; give it two ends");
    if (!has_node_list_) nodes_.node_of(json_text(end));
    const bool is_position = has_node_list_ && !has_numeric_ids_ && end.is_number_unsigned() &&
                             end.get<std::size_t>() < ids_.size();
    return is_position ? ids_[end.get<std::size_t>()] : json_text(end);
  }

  void add_edge(const JsonValue& element) {
    input_.keep_watch();
    const JsonValue& edge = fields_of_element(element);
    const bool is_pair = edge.is_array() && (edge.size() == 2 || edge.size() == 3);
    const JsonValue* const source = is_pair ? &edge[0] : member_of(edge, {"source", "from"});
    const JsonValue* const target = is_pair ? &edge[1] : member_of(edge, {"target", "to"});
    if (source == nullptr || target == nullptr) {
      input_.fail_at(
          0, fmt::format("the edge {} lacks its source or target; add it", excerpt(edge.dump())));
    }
    const std::string first = id_of_end(*source);
    nodes_.add_edge(first, id_of_end(*target));
    if (const JsonValue* const weight = member_of(edge, {"weight", "value"}))
      nodes_.records().ignore_weight(json_text(*weight));
  }

  void add_neighbors(const JsonValue& adjacency) {
    const auto is_list = [](const JsonValue& neighbors) { return neighbors.is_array(); };
    if (adjacency.size() != ids_.size() ||
        !std::all_of(adjacency.begin(), adjacency.end(), is_list)) {
      input_.fail_at(0, "\"adjacency\" has not one list for each node; export the graph again");
    }
    for (std::size_t u = 0; u < ids_.size(); ++u) {
      for (const JsonValue& neighbor : adjacency[u]) nodes_.add_edge(ids_[u], id_of_end(neighbor));
    }
  }

  TextInput& input_;
  NodeList nodes_;
  std::vector<std::string> ids_;
  bool has_node_list_ = false;
  bool has_numeric_ids_ = false;
};

}  // namespace

GraphFile read_node_link(TextInput& input) {
  return NodeLinkParser(input).parse(parse_json(input));
}

}  // namespace thetaset::io
