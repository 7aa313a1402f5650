#include "io/formats/label_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "arithmetic/random.hpp"
#include "io/formats/look_alike.hpp"
#include "io/text/unicode.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

// Their bits take at most 16 MiB.
constexpr std::int64_t kSmallIntegerLimit = 1 << 27;
// Set in the fingerprint of text, which is a hash. That of an integer is the integer itself.
constexpr std::uint64_t kTextBit = std::uint64_t{1} << 63;

bool integer_text_less(std::string_view a, std::string_view b) {
  if (a.starts_with('-') != b.starts_with('-')) return a.starts_with('-');
  if (a.starts_with('-')) std::swap(a, b);
  return std::pair(a.size(), a) < std::pair(b.size(), b);
}

template <typename Renumber>
void renumber_all(std::vector<Vertex>& listed, EdgeRecords& records, Renumber renumber) {
  for (Vertex& v : listed) v = renumber(v);
  records.renumber(renumber);
}

// For each name the position of its first copy, after tidying may have made some equal.
std::vector<Vertex> first_copies(const std::vector<std::string>& names, std::vector<Vertex>& order,
                                 bool are_integers) {
  order.resize(names.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](Vertex u, Vertex v) {
    return are_integers ? integer_text_less(names[u], names[v]) : names[u] < names[v];
  });
  std::vector<Vertex> first(names.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    const bool repeats = i > 0 && names[order[i]] == names[order[i - 1]];
    first[order[i]] = repeats ? first[order[i - 1]] : order[i];
  }
  return first;
}

}  // namespace

Vertex LabelTable::key_of(std::string_view label) {
  const bool may_be_number =
      !label.empty() && is_digit(label[0]) && (label[0] != '0' || label.size() == 1);
  const auto number = may_be_number ? to_integer(label) : std::nullopt;
  if (!number) return key_of_name(label, std::hash<std::string_view>()(label) | kTextBit);
  if (*number >= kSmallIntegerLimit) return key_of_name(label, *number);
  const auto key = static_cast<Vertex>(*number);
  if (key > largest_) {
    largest_ = key;
    small_integers_.resize(key / 64 + 1);
  }
  small_integers_[key / 64] |= std::uint64_t{1} << (key % 64);
  return key;
}

Vertex LabelTable::key_of_name(std::string_view name, std::uint64_t fingerprint) {
  if (2 * names_.size() >= slots_.size()) grow_slots();
  for (std::size_t i = Random(fingerprint).next();; ++i) {
    Slot& slot = slots_[i & (slots_.size() - 1)];
    if (slot.key == 0) {
      if (first_text_line_ == 0 && !to_real(name)) first_text_line_ = input_.line_number();
      slot = {fingerprint, ~static_cast<Vertex>(names_.size())};
      names_.emplace_back(name);
      name_bytes_ += static_cast<double>(name.size());
      return slot.key;
    }
    if (slot.fingerprint == fingerprint && (fingerprint < kTextBit || names_[~slot.key] == name)) {
      return slot.key;
    }
  }
}

void LabelTable::grow_slots() {
  const std::size_t size = std::max<std::size_t>(64, 2 * slots_.size());
  input_.require_room_for(static_cast<std::int64_t>(size), 0);
  input_.require_memory(2 * name_bytes_, "the labels");
  for (const Slot slot : std::exchange(slots_, std::vector<Slot>(size))) {
    if (slot.key == 0) continue;
    std::size_t i = Random(slot.fingerprint).next();
    while (slots_[i & (size - 1)].key != 0) ++i;
    slots_[i & (size - 1)] = slot;
  }
}

// Numbers the small integers in increasing order and the names after them; returns the integers.
std::vector<std::int64_t> LabelTable::rank_small_integers(std::vector<Vertex>& listed,
                                                          EdgeRecords& records) {
  std::vector<std::int64_t> numbers;
  std::vector<Vertex> count_before;
  for (std::size_t word = 0; word < small_integers_.size(); ++word) {
    count_before.push_back(static_cast<Vertex>(numbers.size()));
    for (std::uint64_t bits = small_integers_[word]; bits != 0; bits &= bits - 1) {
      numbers.push_back(static_cast<std::int64_t>(64 * word) + std::countr_zero(bits));
    }
  }
  const auto count = static_cast<Vertex>(numbers.size());
  const bool has_gaps = count > 0 && numbers.back() - numbers.front() >= count;
  renumber_all(listed, records, [&](Vertex key) -> Vertex {
    if (key < 0) return count + ~key;
    if (!has_gaps) return key - static_cast<Vertex>(numbers.front());
    const std::uint64_t lower_bits = (std::uint64_t{1} << (key % 64)) - 1;
    return count_before[key / 64] + std::popcount(small_integers_[key / 64] & lower_bits);
  });
  return numbers;
}

void LabelTable::tidy_names(std::vector<std::string>& names) {
  if (std::all_of(names.begin(), names.end(), [](const std::string& name) {
        return is_plain_integer(name) || whole_real(name);
      })) {
    for (std::string& name : names) {
      if (const auto number = whole_real(name)) name = std::to_string(*number);
    }
    return;
  }
  if (!std::all_of(names.begin(), names.end(), is_utf8)) {
    input_.warn_at(0,
                   "some labels are not UTF-8, and were read as Windows-1252; if that is wrong, "
                   "save the file as UTF-8");
    std::transform(names.begin(), names.end(), names.begin(), as_utf8);
  }
  if (const auto label = find_look_alike(names)) {
    input_.warn_at(0, fmt::format("{} looks like another label, but has other spaces or accents, "
                                  "and is a vertex of its own; if they are one, spell them alike",
                                  excerpt(*label)));
  }
  // A typing error or a footer among numbers would otherwise pass for a vertex in silence.
  const auto integers = std::count_if(names.begin(), names.end(), is_plain_integer);
  if (2 * integers > std::ssize(names)) {
    const auto odd_one = std::find_if_not(names.begin(), names.end(), is_plain_integer);
    input_.warn_at(first_text_line_,
                   fmt::format("most labels are integers, but {} is a vertex of its own; if it is "
                               "not meant as one, correct or remove it",
                               excerpt(*odd_one)));
  }
}

Labels LabelTable::finish(std::vector<Vertex>& listed, EdgeRecords& records) {
  slots_ = std::vector<Slot>();
  std::vector<std::int64_t> numbers = rank_small_integers(listed, records);
  if (names_.empty()) return Labels::from_numbers(std::move(numbers));

  std::vector<std::string> names;
  names.reserve(numbers.size() + names_.size());
  for (const std::int64_t number : numbers) names.push_back(std::to_string(number));
  for (std::string& name : std::exchange(names_, {})) names.push_back(std::move(name));
  tidy_names(names);

  const bool are_integers = std::all_of(names.begin(), names.end(), is_plain_integer);
  std::vector<Vertex> sorted;
  const std::vector<Vertex> first_copy = first_copies(names, sorted, are_integers);
  std::vector<Vertex> vertex_of(names.size(), -1);
  std::vector<std::string> labels;
  const auto place = [&](Vertex name) {
    Vertex& vertex = vertex_of[first_copy[name]];
    if (vertex < 0) {
      vertex = static_cast<Vertex>(labels.size());
      labels.push_back(std::move(names[name]));
    }
    return vertex;
  };
  if (are_integers) std::for_each(sorted.begin(), sorted.end(), place);
  renumber_all(listed, records, place);
  return Labels::from_names(std::move(labels));
}

}  // namespace thetaset::io
