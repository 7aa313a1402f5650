#include <algorithm>
#include <array>
#include <functional>

#include "io/text/words.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/io.hpp"

namespace thetaset {
namespace {

// Sorting by the first 16 bytes, as two numbers, spares nearly every look at the names themselves.
std::vector<Vertex> order_by_name(const std::vector<std::string>& names) {
  struct Entry {
    std::array<std::uint64_t, 2> start{};
    Vertex vertex = 0;
  };
  std::vector<Entry> entries(names.size());
  for (std::size_t v = 0; v < names.size(); ++v) {
    entries[v].vertex = static_cast<Vertex>(v);
    for (std::size_t i = 0; i < std::min<std::size_t>(names[v].size(), 16); ++i) {
      entries[v].start[i / 8] |= std::uint64_t{static_cast<unsigned char>(names[v][i])}
                                 << (56 - 8 * (i % 8));
    }
  }
  std::sort(entries.begin(), entries.end(), [&](const Entry& a, const Entry& b) {
    if (a.start[0] != b.start[0]) return a.start[0] < b.start[0];
    if (a.start[1] != b.start[1]) return a.start[1] < b.start[1];
    return names[a.vertex] < names[b.vertex];
  });
  std::vector<Vertex> order(names.size());
  std::transform(entries.begin(), entries.end(), order.begin(),
                 [](const Entry& entry) { return entry.vertex; });
  return order;
}

}  // namespace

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
  const auto& order = labels.by_name_ = order_by_name(names);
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
