// An edge list names its vertices freely, and does not say how many there are. So each label gets a
// provisional key as it is read, and the keys become vertices once the whole file is known.

#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/formats/edge_records.hpp"
#include "io/text/text_input.hpp"
#include "thetaset/io.hpp"

namespace thetaset::io {

/// Turns the labels of an edge list into vertices. While the file is read, each label has a key: a
/// small integer is its own key, which needs no look-up, and any other label gets a negative one.
class LabelTable {
 public:
  /// The bits of the integers under this take at most 16 MiB.
  static constexpr std::int64_t kSmallIntegerLimit = 1 << 27;

  explicit LabelTable(TextInput& input) : input_(input) {}

  void add_small_integer(Vertex key) {
    if (key > largest_) {
      largest_ = key;
      small_integers_.resize(key / 64 + 1);
    }
    small_integers_[key / 64] |= std::uint64_t{1} << (key % 64);
  }

  /// A look-up that is under way.
  struct Query {
    std::string_view label;
    std::uint64_t hash = 0;
    Vertex small_integer = -1;
    /// The key of the first name with this hash, once it is known; else 0.
    Vertex likely_key = 0;
  };

  Vertex key_of(std::string_view label) { return key_of(start_query(label)); }
  bool contains(std::string_view label) const;

  /// The same in three steps, of which the first two only fetch memory into the cache.
  Query start_query(std::string_view label) const;
  void fetch_name(Query& query) const;
  Vertex key_of(const Query& query);
  /// Whether those steps would gain nothing.
  bool fits_in_cache() const { return names_.size() < 4096; }

  std::int64_t count() const;
  bool has_only_small_integers() const { return names_.empty(); }
  /// -1 if there is none.
  Vertex largest_small_integer() const { return largest_; }

  /// Replaces the keys in `listed` and `records` by vertices. Integers are put in increasing order,
  /// and other labels in order of appearance, those of `listed` first.
  Labels finish(std::vector<Vertex>& listed, EdgeRecords& records);

 private:
  struct Slot {
    std::uint32_t hash = 0;
    Vertex key = 0;  // 0 while the slot is free.
  };

  /// The slot of a name, or the free one where it would go.
  std::size_t find_slot(const Query& query) const;
  void grow_slots();
  std::vector<std::int64_t> rank_small_integers(std::vector<Vertex>& listed, EdgeRecords& records);
  /// Returns whether some names may have become equal.
  bool tidy_names(std::vector<std::string>& names);

  TextInput& input_;
  std::vector<std::uint64_t> small_integers_;  // One bit for each.
  Vertex largest_ = -1;
  std::vector<std::string> names_;  // Key ~i stands for names_[i].
  std::vector<Slot> slots_;
  double name_bytes_ = 0;
  std::int64_t first_text_line_ = 0;
};

/// The labels of a file that lists its vertices. Throws InputError if one is empty or comes twice.
Labels labels_in_order(TextInput& input, std::vector<std::string> names);

}  // namespace thetaset::io
