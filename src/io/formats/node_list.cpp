#include "io/formats/node_list.hpp"

#include <fmt/core.h>

#include <bit>
#include <unordered_set>

#include "io/text/unicode.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {

Vertex NodeList::mention(const std::string& id) {
  const auto [entry, is_new] = mention_of_id_.try_emplace(as_utf8(id), std::ssize(mentions_));
  if (is_new) {
    constexpr int kCostInVertices =
        10;  // A node with its strings, and room for the list to double.
    if (std::has_single_bit(mentions_.size())) {
      input_.require_room_for(kCostInVertices * std::ssize(mentions_), 0);
    }
    mentions_.push_back({-1, input_.line_number(), &entry->first});
  }
  return entry->second;
}

void NodeList::add_node(const std::string& id, std::string label, std::optional<double> weight) {
  if (id.empty()) input_.fail("a node has no id; give it one");
  Mention& node = mentions_[mention(id)];
  if (node.vertex >= 0) {
    input_.fail(fmt::format("two nodes have the id {}; give each its own", excerpt(id)));
  }
  if (!is_utf8(label) || !is_utf8(id)) {
    input_.warn_once("encoding",
                     "this label is not UTF-8, and was read as Windows-1252; if that "
                     "is wrong, save the file as UTF-8");
    label = as_utf8(label);
  }
  node.vertex = static_cast<Vertex>(ids_.size());
  ids_.push_back(*node.id);
  labels_.push_back(std::move(label));
  weights_.push_back(weight.value_or(1));
  if (weight) ++weighted_nodes_;
}

void NodeList::add_edge(const std::string& source, const std::string& target) {
  if (source.empty() || target.empty()) input_.fail("an edge lacks its source or target; add it");
  const Vertex first = mention(source);
  records_.add(first, mention(target));
}

Labels NodeList::choose_labels() {
  const std::unordered_set<std::string_view> distinct(labels_.begin(), labels_.end());
  if (distinct.size() == labels_.size() && !distinct.contains("")) {
    return Labels::from_names(std::move(labels_));
  }
  if (distinct.size() > 1 || !distinct.contains("")) {
    input_.warn_at(0, "not every node has a label of its own, so results show the nodes' ids");
  }
  return Labels::from_names(std::move(ids_));
}

GraphFile NodeList::finish(Format format) {
  for (const Mention& end : mentions_) {
    if (end.vertex >= 0) continue;
    input_.fail_at(
        end.line,
        fmt::format("an edge ends at {}, but no node has that id; add the node", excerpt(*end.id)));
  }
  if (weighted_nodes_ > 0 && weighted_nodes_ < ids_.size()) {
    input_.warn_at(0, fmt::format("{} of the {} nodes have no weight, and weigh 1",
                                  ids_.size() - weighted_nodes_, ids_.size()));
  }
  records_.renumber([&](Vertex end) { return mentions_[end].vertex; });
  Labels labels = choose_labels();
  return {records_.build(labels.size(), std::move(weights_)), std::move(labels), format};
}

}  // namespace thetaset::io
