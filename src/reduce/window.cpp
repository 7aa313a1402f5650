#include "reduce/window.hpp"

#include <algorithm>
#include <ranges>

#include "support/assert.hpp"

namespace thetaset {

void PackedSlots::assign(std::span<const SlotWord> set) {
  words.clear();
  bits.clear();
  for (std::uint32_t word = 0; word < set.size(); ++word) {
    if (set[word] == 0) continue;
    words.push_back(word);
    bits.push_back(set[word]);
  }
}

void Window::reset(Slot capacity) {
  words_ = word_of(capacity + kSlotsPerWord - 1);
  const std::size_t slots = words_ * kSlotsPerWord;
  rows_.resize(std::max(rows_.size(), slots * words_));
  weights_.resize(slots);
  degrees_.resize(slots);
  numbers_.resize(slots);
  alive_.assign(words_, 0);
  border_.assign(words_, 0);
  totals_ = {};
  commit();
}

bool Window::has_inner_neighbors_only(Slot v) const {
  SlotWord outside = 0;
  for (std::size_t word = 0; word < words_; ++word) outside |= row(v)[word] & border_[word];
  return outside == 0;
}

Slot Window::add_vertex(Units weight, bool is_inner) {
  THETASET_ASSERT(weight > 0 && spare_slots() > 0);
  std::size_t word = 0;
  while (~(alive_[word] | committed_[word]) == 0) ++word;
  const Slot v = first_slot(word, ~(alive_[word] | committed_[word]));
  add_slot(alive_, v);
  (is_inner ? drop_slot : add_slot)(border_, v);
  std::ranges::fill(own_row(v), 0);
  weights_[v] = weight;
  degrees_[v] = 0;
  numbers_[v] = totals_.numbers++;
  ++totals_.vertices;
  totals_.weight += weight;
  return v;
}

void Window::remove(Slot v) {
  THETASET_ASSERT(has_slot(alive_, v));
  for_each_slot(row(v), [&](Slot u) {
    drop_slot(own_row(u), v);
    --degrees_[u];
  });
  drop_slot(alive_, v);
  --totals_.vertices;
  totals_.edges -= degrees_[v];
  totals_.weight -= weights_[v];
  if (has_slot(committed_, v)) removed_.push_back(v);
}

void Window::commit() {
  committed_ = alive_;
  committed_totals_ = totals_;
  removed_.clear();
}

void Window::undo() {
  for (std::size_t word = 0; word < words_; ++word) {
    while (const SlotWord made = alive_[word] & ~committed_[word]) remove(first_slot(word, made));
  }
  for (const Slot v : std::views::reverse(removed_)) {
    for (std::size_t word = 0; word < words_; ++word) own_row(v)[word] &= committed_[word];
    degrees_[v] = 0;
    for_each_slot(row(v), [&](Slot u) {
      add_slot(own_row(u), v);
      ++degrees_[u];
      ++degrees_[v];
    });
  }
  alive_ = committed_;
  totals_ = committed_totals_;
  removed_.clear();
}

}  // namespace thetaset
