#include "reduce/stable_sets.hpp"

#include <algorithm>

#include "checker/steps.hpp"

namespace thetaset {
namespace {

// For each set that may be kept, the search lists so many heavy sets, and so many sets in all.
constexpr double kHeavyPerKept = 2;
constexpr double kSetsPerKept = 6;
// Later sets seldom make more than this share of the kept ones needless.
constexpr double kPassingShare = 0.25;
// A stable set of this size has more subsets than any struction may list.
constexpr std::size_t kDeepestSet = std::bit_width(kMostStructionSets) + 1;

}  // namespace

bool StableSets::find(const Window& window, Slot v, std::size_t most_kept) {
  const auto times = [&](double factor) { return static_cast<std::size_t>(factor * most_kept); };
  neighbors_.assign(window.row(v));
  candidates_.resize(std::max(candidates_.size(), (kDeepestSet + 1) * neighbors_.size()));
  std::ranges::copy(neighbors_.bits, candidates_.begin());
  sets_.assign(1, {.gain = -window.weight(v)});
  most_sets_ = std::min(times(kSetsPerKept), kMostStructionSets);
  heavy_left_ = times(kHeavyPerKept);
  const bool are_few = extend(window, 0, 0);
  work_ += std::ssize(sets_) * (std::ssize(neighbors_) + 4) + std::ssize(window.alive());
  if (!are_few) return false;
  find_outer_vertices(window, v);
  return keep_needed(window, std::min(times(1 + kPassingShare), kMostKeptSets)) &&
         kept_.size() <= most_kept;
}

// Lists the sets that add candidates to `parent`, each before its own extensions.
bool StableSets::extend(const Window& window, std::uint32_t parent, std::size_t first_candidate) {
  const std::size_t width = neighbors_.size();
  if (first_candidate > (kDeepestSet - 1) * width) return false;
  SlotWord* const candidates = candidates_.data() + first_candidate;
  for (std::size_t i = 0; i < width; ++i) {
    while (candidates[i] != 0) {
      const Slot u = first_slot(neighbors_.words[i], candidates[i]);
      candidates[i] &= candidates[i] - 1;
      const Units gain = sets_[parent].gain + window.weight(u);
      if (sets_.size() > most_sets_ || (gain > 0 && heavy_left_-- == 0)) return false;
      const auto set = static_cast<std::uint32_t>(sets_.size());
      sets_.push_back({gain, parent, u});
      const auto row = window.row(u);
      SlotWord any = 0;
      for (std::size_t k = 0; k < width; ++k) {
        any |= candidates[width + k] = candidates[k] & ~row[neighbors_.words[k]];
      }
      if (any != 0 && !extend(window, set, first_candidate + width)) return false;
    }
  }
  return true;
}

void StableSets::find_outer_vertices(const Window& window, Slot v) {
  const std::size_t words = window.words();
  reached_.assign(words, 0);
  for_each_slot(window.row(v), [&](Slot u) {
    const auto row = window.row(u);
    for (std::size_t word = 0; word < words; ++word) reached_[word] |= row[word];
  });
  for (std::size_t word = 0; word < words; ++word) reached_[word] &= ~window.row(v)[word];
  drop_slot(reached_, v);
  outer_.assign(reached_);
  work_ += (window.degree(v) + 4) * std::ssize(reached_) / 2;
}

bool StableSets::keep_needed(const Window& window, std::size_t most_at_once) {
  const std::size_t width = outer_.size();
  outers_.resize(std::max(outers_.size(), sets_.size() * width));
  std::fill_n(outers_.begin(), width, 0);
  kept_.clear();
  for (std::uint32_t set = 1; set < sets_.size() && kept_.size() <= most_at_once; ++set) {
    const auto row = window.row(sets_[set].last);
    const SlotWord* const inherited = outer_of(sets_[set].parent);
    for (std::size_t i = 0; i < width; ++i) {
      outers_[set * width + i] = inherited[i] | (row[outer_.words[i]] & outer_.bits[i]);
    }
    work_ += std::ssize(outer_);
    if (sets_[set].gain > 0) offer(set);
  }
  return kept_.size() <= most_at_once;
}

void StableSets::offer(std::uint32_t set) {
  const std::size_t width = outer_.size();
  const auto is_as_good = [&](std::uint32_t a, std::uint32_t b) {
    const SlotWord* const fewer = outer_of(a);
    const SlotWord* const more = outer_of(b);
    for (std::size_t i = 0; i < width; ++i) {
      if ((fewer[i] & ~more[i]) != 0) return false;
    }
    return sets_[a].gain >= sets_[b].gain;
  };
  work_ += 6 * std::ssize(kept_);
  for (const std::uint32_t other : kept_) {
    if (!is_as_good(other, set)) continue;
    sets_[set].better = other;
    return;
  }
  std::erase_if(kept_, [&](std::uint32_t other) {
    if (is_as_good(set, other)) sets_[other].better = set;
    return sets_[other].better != 0;
  });
  kept_.push_back(set);
}

void StableSets::write_table(std::span<const Vertex> positions, std::vector<Vertex>& table) const {
  const auto write = [&](std::uint32_t set) {
    for (std::uint32_t rest = set; rest != 0; rest = sets_[rest].parent) {
      table.push_back(positions[sets_[rest].last]);
    }
    while (sets_[set].better != 0) set = sets_[set].better;
    table.push_back(~static_cast<Vertex>(std::ranges::lower_bound(kept_, set) - kept_.begin()));
  };
  table.assign(1, static_cast<Vertex>(kept_.size()));
  for (const std::uint32_t set : kept_) write(set);
  for (std::uint32_t set = 1; set < sets_.size(); ++set) {
    if (sets_[set].better != 0) write(set);
  }
}

}  // namespace thetaset
