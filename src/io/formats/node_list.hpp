// What the readers share whose formats have nodes with ids and attributes: GML, GraphML, DOT, JSON,
// Pajek and TGF. An edge may name a node before the node is declared, so ids are collected as they
// are mentioned, and resolved at the end.

#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/formats/edge_records.hpp"
#include "io/text/text_input.hpp"

namespace thetaset::io {

/// Nodes with ids, and edges between ids, in any order.
class NodeList {
 public:
  explicit NodeList(TextInput& input);

  /// Throws InputError if the id has a node already. An empty label stands for none.
  Vertex add_node(const std::string& id, std::string label = {});
  /// The node with this id; a new one if there is none.
  Vertex node_of(const std::string& id);
  Vertex node_count() const { return static_cast<Vertex>(ids_.size()); }
  void set_label(Vertex node, std::string label);

  /// Whether an attribute holds the weights: "weight", or the one that the options name.
  bool is_weight(std::string_view attribute) const;
  /// Takes the weight. Other attributes that hold numbers are kept for a note.
  void set_attribute(Vertex node, std::string_view attribute, std::string_view value);

  void add_edge(const std::string& source, const std::string& target);
  /// Ends given here are nodes, which is right only if each id was declared at its first mention.
  EdgeRecords& records() { return records_; }

  /// The vertices are in the order of the nodes. They carry the nodes' labels if all have one of
  /// their own, and else their ids.
  GraphFile finish(Format format);

 private:
  struct Mention {
    Vertex vertex = -1;  // Until its node is seen.
    std::int64_t line = 0;
    const std::string* id = nullptr;
  };
  Vertex mention(const std::string& id);
  Labels choose_labels();
  void complete_weights();

  TextInput& input_;
  EdgeRecords records_;
  std::string weight_attribute_;  // In lower case.
  std::unordered_map<std::string, Vertex> mention_of_id_;
  std::vector<Mention> mentions_;
  std::vector<std::string> ids_;
  std::vector<std::string> labels_;
  std::vector<double> weights_;  // NaN where there is none.
  std::set<std::string, std::less<>> numeric_attributes_;
};

}  // namespace thetaset::io
