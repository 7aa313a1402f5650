#include "io/formats/label_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "io/formats/look_alike.hpp"
#include "io/label_order.hpp"
#include "io/text/unicode.hpp"
#include "io/text/words.hpp"
#include "support/large_vector.hpp"

namespace thetaset::io {
namespace {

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

// Returns whether any name needed it.
bool convert_to_utf8(TextInput& input, std::vector<std::string>& names) {
  if (std::all_of(names.begin(), names.end(), is_utf8)) return false;
  input.warn_at(0,
                "some labels are not UTF-8, and were read as Windows-1252; if that is wrong, "
                "save the file as UTF-8");
  std::transform(names.begin(), names.end(), names.begin(), as_utf8);
  return true;
}

}  // namespace

LabelTable::Query LabelTable::start_query(std::string_view label) const {
  const bool may_be_number =
      !label.empty() && is_digit(label[0]) && (label[0] != '0' || label.size() == 1);
  const auto number = may_be_number ? to_integer(label) : std::nullopt;
  if (number && *number < kSmallIntegerLimit) return {label, 0, static_cast<Vertex>(*number)};
  const std::uint64_t hash = std::hash<std::string_view>()(label);
  if (!slots_.empty()) __builtin_prefetch(&slots_[hash & (slots_.size() - 1)]);
  return {label, hash};
}

void LabelTable::fetch_name(Query& query) const {
  if (query.small_integer >= 0) return;
  for (std::size_t i = query.hash;; ++i) {
    const Slot& slot = slots_[i & (slots_.size() - 1)];
    if (slot.key == 0) return;
    if (slot.hash != static_cast<std::uint32_t>(query.hash)) continue;
    query.likely_key = slot.key;
    const std::string& name = names_[~slot.key];
    __builtin_prefetch(&name);
    return __builtin_prefetch(reinterpret_cast<const char*>(&name + 1) - 1);
  }
}

std::size_t LabelTable::find_slot(const Query& query) const {
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t i = query.hash & mask;; i = (i + 1) & mask) {
    const Slot& slot = slots_[i];
    if (slot.key == 0) return i;
    if (slot.hash == static_cast<std::uint32_t>(query.hash) && names_[~slot.key] == query.label)
      return i;
  }
}

Vertex LabelTable::key_of(const Query& query) {
  if (const Vertex key = query.small_integer; key >= 0) {
    add_small_integer(key);
    return key;
  }
  if (query.likely_key != 0 && names_[~query.likely_key] == query.label) return query.likely_key;
  if (2 * names_.size() >= slots_.size()) grow_slots();
  Slot& slot = slots_[find_slot(query)];
  if (slot.key != 0) return slot.key;
  if (first_text_line_ == 0 && !to_real(query.label)) first_text_line_ = input_.line_number();
  slot = {static_cast<std::uint32_t>(query.hash), ~static_cast<Vertex>(names_.size())};
  names_.emplace_back(query.label);
  name_bytes_ += static_cast<double>(query.label.size());
  return slot.key;
}

bool LabelTable::contains(std::string_view label) const {
  const Query query = start_query(label);
  const Vertex key = query.small_integer;
  if (key < 0) return !slots_.empty() && slots_[find_slot(query)].key != 0;
  return key <= largest_ && (small_integers_[key / 64] >> (key % 64) & 1) != 0;
}

std::int64_t LabelTable::count() const {
  std::int64_t total = std::ssize(names_);
  for (const std::uint64_t bits : small_integers_) total += std::popcount(bits);
  return total;
}

void LabelTable::grow_slots() {
  const std::size_t size = std::max<std::size_t>(64, 2 * slots_.size());
  input_.require_room_for(static_cast<std::int64_t>(size / 2), 0);
  input_.require_memory(2 * name_bytes_, "the labels");
  std::vector<std::string> names;
  reserve_large(names, size / 2);
  std::move(names_.begin(), names_.end(), std::back_inserter(names));
  names_ = std::move(names);
  for (const Slot slot : std::exchange(slots_, large_vector<Slot>(size))) {
    if (slot.key == 0) continue;
    std::size_t i = slot.hash;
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

bool LabelTable::tidy_names(std::vector<std::string>& names) {
  if (std::all_of(names.begin(), names.end(), [](const std::string& name) {
        return is_plain_integer(name) || whole_real(name);
      })) {
    for (std::string& name : names) {
      if (const auto number = whole_real(name)) name = std::to_string(*number);
    }
    return true;
  }
  const bool is_converted = convert_to_utf8(input_, names);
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
  return is_converted;
}

Labels LabelTable::finish(std::vector<Vertex>& listed, EdgeRecords& records) {
  slots_ = std::vector<Slot>();
  std::vector<std::int64_t> numbers = rank_small_integers(listed, records);
  if (names_.empty()) return Labels::from_numbers(std::move(numbers));

  std::vector<std::string> names;
  names.reserve(numbers.size() + names_.size());
  for (const std::int64_t number : numbers) names.push_back(std::to_string(number));
  for (std::string& name : std::exchange(names_, {})) names.push_back(std::move(name));
  // The names are in order of appearance already.
  const bool is_in_order = numbers.empty() && listed.empty();
  if (!tidy_names(names) && is_in_order) return Labels::from_names(std::move(names));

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
  for (Vertex name = 0; name < std::ssize(names) && is_in_order; ++name) place(name);
  renumber_all(listed, records, place);
  for (Vertex name = 0; name < std::ssize(names); ++name) place(name);
  return Labels::from_names(std::move(labels));
}

Labels labels_in_order(TextInput& input, std::vector<std::string> names) {
  convert_to_utf8(input, names);
  if (std::count(names.begin(), names.end(), "") > 0)
    input.fail_at(0, "a label is empty; give each item one");
  try {
    return Labels::from_names(std::move(names));
  } catch (const InputError& repeat) {
    input.fail_at(0, fmt::format("{}; give each its own", repeat.what()));
  }
}

}  // namespace thetaset::io
