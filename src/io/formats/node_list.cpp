#include "io/formats/node_list.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <unordered_set>

#include "io/text/unicode.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {

namespace {

// Numbers that say where or how a node is drawn, or which it is.
bool is_layout_attribute(std::string_view name) {
  return is_one_of(name, {"id", "key", "index", "label", "name", "suid", "x", "y", "z", "r", "g",
                          "b", "width", "height", "fontsize", "penwidth", "x_fact", "y_fact"});
}

}  // namespace

NodeList::NodeList(TextInput& input) : input_(input), records_(input) {
  const ReadOptions& options = input.options();
  // Beside a weights file, the option names a column of that.
  const bool is_named = !options.weight_attribute.empty() && options.weights.empty();
  weight_attribute_ = is_named ? lower_case(options.weight_attribute) : "weight";
}

Vertex NodeList::mention(const std::string& id) {
  input_.keep_watch();
  const auto [entry, is_new] = mention_of_id_.try_emplace(as_utf8(id), std::ssize(mentions_));
  if (is_new) {
    constexpr int kCostInVertices = 3;  // A node with its strings, and room for the list to double.
    if (std::has_single_bit(mentions_.size())) {
      input_.require_room_for(kCostInVertices * std::ssize(mentions_), 0);
    }
    mentions_.push_back({-1, input_.line_number(), &entry->first});
  }
  return entry->second;
}

Vertex NodeList::add_node(const std::string& id, std::string label) {
  if (id.empty()) input_.fail("a node has no id; give it one");
  Mention& node = mentions_[mention(id)];
  if (node.vertex >= 0) {
    input_.fail(fmt::format("two nodes have the id {}; give each its own", excerpt(id)));
  }
  node.vertex = node_count();
  ids_.push_back(*node.id);
  labels_.emplace_back();
  weights_.push_back(NAN);
  if (!is_utf8(id)) set_label(node.vertex, id);  // For its warning.
  set_label(node.vertex, std::move(label));
  return node.vertex;
}

Vertex NodeList::node_of(const std::string& id) {
  const Vertex known = mentions_[mention(id)].vertex;
  return known >= 0 ? known : add_node(id);
}

void NodeList::set_label(Vertex node, std::string label) {
  if (!is_utf8(label)) {
    input_.warn_once("encoding",
                     "this label is not UTF-8, and was read as Windows-1252; if that "
                     "is wrong, save the file as UTF-8");
    label = as_utf8(label);
  }
  labels_[node] = std::move(label);
}

bool NodeList::is_weight(std::string_view attribute) const {
  return is_word(attribute, weight_attribute_);
}

void NodeList::set_attribute(Vertex node, std::string_view attribute, std::string_view value) {
  constexpr std::size_t kMostNamed = 5;
  if (is_weight(attribute)) {
    weights_[node] = input_.weight_in(trim(value));
  } else if (numeric_attributes_.size() < kMostNamed && !numeric_attributes_.contains(attribute) &&
             !is_layout_attribute(attribute) && to_real(trim(value))) {
    numeric_attributes_.emplace(attribute);
  }
}

void NodeList::complete_weights() {
  const auto is_missing = [](double weight) { return std::isnan(weight); };
  const auto missing =
      static_cast<std::size_t>(std::count_if(weights_.begin(), weights_.end(), is_missing));
  std::replace_if(weights_.begin(), weights_.end(), is_missing, 1.0);
  const ReadOptions& options = input_.options();
  if (missing == 0 || options.unweighted || !options.weights.empty()) return;
  if (missing < ids_.size()) {
    return input_.warn_at(
        0, fmt::format("{} of the {} nodes have no weight, and weigh 1", missing, ids_.size()));
  }
  std::string others;
  for (const std::string& name : numeric_attributes_)
    others.append(others.empty() ? "" : ", ").append(excerpt(name));
  if (!options.weight_attribute.empty()) {
    input_.fail_at(
        0, fmt::format(
               "no node has the attribute {}; {}", excerpt(options.weight_attribute),
               others.empty() ? "drop --weight-attribute" : "name one that they have: " + others));
  }
  if (others.empty()) return;
  input_.warn_at(
      0, fmt::format("every node weighs 1, though they have numbers in {}; --weight-attribute "
                     "takes the weights from there",
                     others));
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
  complete_weights();
  records_.renumber([&](Vertex end) { return mentions_[end].vertex; });
  Labels labels = choose_labels();
  return {records_.build(labels.size(), std::move(weights_)), std::move(labels), format};
}

}  // namespace thetaset::io
