// What the readers of GML and GraphML share. In both, an edge may name a node before the node is
// declared, so ids are collected as they are mentioned, and resolved at the end.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/formats/edge_records.hpp"
#include "io/text/text_input.hpp"

namespace thetaset::io {

/// The graph of a GML or GraphML file: nodes with ids, and edges between ids, in any order.
class NodeList {
 public:
  explicit NodeList(TextInput& input) : input_(input), records_(input) {}

  /// An empty label stands for none.
  void add_node(const std::string& id, std::string label, std::optional<double> weight);
  void add_edge(const std::string& source, const std::string& target);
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

  TextInput& input_;
  EdgeRecords records_;
  std::unordered_map<std::string, Vertex> mention_of_id_;
  std::vector<Mention> mentions_;
  std::vector<std::string> ids_;
  std::vector<std::string> labels_;
  std::vector<double> weights_;
  std::size_t weighted_nodes_ = 0;
};

}  // namespace thetaset::io
