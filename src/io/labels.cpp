#include <algorithm>
#include <functional>
#include <numeric>

#include "io/text/words.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/io.hpp"

namespace thetaset {

Labels Labels::from_numbers(std::vector<std::int64_t> increasing) {
  if (std::adjacent_find(increasing.begin(), increasing.end(), std::greater_equal()) !=
      increasing.end()) {
    throw InputError("numbers that label vertices must increase");
  }
  const auto count = static_cast<Vertex>(increasing.size());
  if (count == 0) return Labels();
  Labels labels(count, increasing.front());
  if (increasing.back() != increasing.front() + (count - 1))
    labels.numbers_ = std::move(increasing);
  return labels;
}

Labels Labels::from_names(std::vector<std::string> names) {
  Labels labels(static_cast<Vertex>(names.size()));
  labels.are_integers_ = std::all_of(names.begin(), names.end(), io::is_plain_integer);
  auto& order = labels.by_name_;
  order.resize(names.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](Vertex u, Vertex v) { return names[u] < names[v]; });
  const auto repeat = std::adjacent_find(order.begin(), order.end(),
                                         [&](Vertex u, Vertex v) { return names[u] == names[v]; });
  if (repeat != order.end()) {
    throw InputError("two vertices have the label " + io::excerpt(names[*repeat]));
  }
  labels.names_ = std::move(names);
  return labels;
}

std::string Labels::operator[](Vertex v) const {
  if (!names_.empty()) return names_[v];
  return std::to_string(numbers_.empty() ? first_ + v : numbers_[v]);
}

std::optional<Vertex> Labels::find(std::string_view label) const {
  if (!names_.empty()) {
    const auto found = std::partition_point(by_name_.begin(), by_name_.end(),
                                            [&](Vertex v) { return names_[v] < label; });
    if (found == by_name_.end() || names_[*found] != label) return std::nullopt;
    return *found;
  }
  const auto number = io::to_integer(label);
  if (!number || *number < first_) return std::nullopt;
  if (numbers_.empty()) {
    if (*number > first_ + (count_ - 1)) return std::nullopt;
    return static_cast<Vertex>(*number - first_);
  }
  const auto found = std::lower_bound(numbers_.begin(), numbers_.end(), *number);
  if (found == numbers_.end() || *found != *number) return std::nullopt;
  return static_cast<Vertex>(found - numbers_.begin());
}

}  // namespace thetaset
