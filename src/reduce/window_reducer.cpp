#include "reduce/window_reducer.hpp"

#include <algorithm>
#include <utility>

#include "support/assert.hpp"

namespace thetaset {
namespace {

constexpr double kFollowUps = 4;
constexpr double kSlack = 0;
constexpr double kEdgeCost = 0;
constexpr double kAttemptWork = 1e5;
constexpr double kMostDeg = 16;
constexpr double kTie = 0;
// Enough that looking at the clock costs nothing beside it.
constexpr std::int64_t kWindowWorkBetweenPolls = 1'000'000;
constexpr Slot kUnknownGrowth = INT32_MAX;

// By how many vertices the first struction of an attempt may enlarge the window.
std::int64_t most_growth_at(Level level) { return (std::int64_t{1} << level) - 2; }

}  // namespace

void WindowReducer::reset(Slot capacity) {
  window_.reset(capacity);
  for (auto* set : {&touched_, &exchange_due_, &struction_due_}) set->assign(window_.words(), 0);
  rest_.resize(window_.words());
  joinable_.resize(window_.words());
  levels_.resize(window_.capacity());
  is_central_.resize(window_.capacity());
  positions_.resize(window_.capacity());
  growths_.resize(window_.capacity());
  kept_steps_ = 0;
  kept_offset_ = 0;
  undo_changes();
  work_ = -sets_.work();
  next_poll_ = 0;
  is_expired_ = false;
}

void WindowReducer::load_vertex(Units weight, Level level, bool is_inner, bool is_central) {
  const Slot v = window_.add_vertex(weight, is_inner);
  levels_[v] = level;
  is_central_[v] = is_central ? 1 : 0;
  if (level > 0) return;
  for (auto* set : {&touched_, &exchange_due_, &struction_due_}) add_slot(*set, v);
}

bool WindowReducer::run(const WindowLimits& limits, const Budget& budget) {
  budget_ = &budget;
  most_weight_ = window_.total_weight() + limits.added_weight;
  last_work_ = INT64_MAX;
  settle();
  keep_changes();
  while (!is_expired_ && collect_due(limits.level)) {
    const Level level = levels_[due_.front()];
    for (const Slot v : due_) {
      if (!has_slot(window_.alive(), v) || levels_[v] != level || !can_remove_around(v)) continue;
      attempt(v, level);
      if (is_expired_ || work() > limits.work) return false;
    }
  }
  return !is_expired_;
}

// Collects the central vertices that wait for the lowest level.
bool WindowReducer::collect_due(Level highest) {
  due_.clear();
  for_each_slot(window_.alive(), [&](Slot v) {
    if (levels_[v] > highest || is_central_[v] == 0 || !can_remove_around(v)) return;
    if (levels_[v] < highest) due_.clear();
    highest = levels_[v];
    due_.push_back(v);
  });
  std::ranges::sort(due_, {}, [&](Slot v) { return std::pair(window_.degree(v), v); });
  work_ += 4 * window_.vertex_count();
  return !due_.empty();
}

void WindowReducer::attempt(Slot v, Level level) {
  if (!find_sets(v, most_growth_at(level))) {
    levels_[v] = level + 1;
    return;
  }
  const auto size = [&] { return window_.vertex_count() + kEdgeCost * window_.edge_count(); };
  const auto before = size();
  const auto edges = window_.edge_count();
  const auto is_better = [&] {
    return size() < before || (kTie && size() == before && window_.edge_count() < edges);
  };
  last_work_ = work() + static_cast<std::int64_t>(kAttemptWork * (1 << level));
  apply_struction(v);
  settle();
  for (int more = kFollowUps; more > 0 && !is_better() && follow_up(); --more) settle();
  if (is_better()) return keep_changes();
  undo_changes();
  levels_[v] = kNoLevel;
}

// Applies the struction that grows least, of those near the changes that settle() has found.
bool WindowReducer::follow_up() {
  Slot best = -1;
  const auto cost = [&](Slot v) { return std::pair(growths_[v], window_.degree(v)); };
  for_each_slot(touched_, [&](Slot v) {
    if (!has_slot(window_.alive(), v) || growths_[v] == kUnknownGrowth) return;
    if (best < 0 || cost(v) < cost(best)) best = v;
  });
  if (best < 0 || must_stop()) return false;
  growths_[best] = kUnknownGrowth;
  if (find_sets(best, kSlack)) apply_struction(best);
  return true;
}

// Exchanges are cheaper and add no edges, so they go first. Structions go by degree.
void WindowReducer::settle() {
  by_degree_.clear();
  while (!must_stop()) {
    const auto due = std::ranges::find_if(exchange_due_, [](SlotWord bits) { return bits != 0; });
    if (due != exchange_due_.end()) {
      const Slot u = first_slot(due - exchange_due_.begin(), *due);
      drop_slot(exchange_due_, u);
      growths_[u] = kUnknownGrowth;
      if (window_.is_inner(u)) exchange_for(u);
      continue;
    }
    if (by_degree_.empty()) {
      for_each_slot(struction_due_, [&](Slot v) { by_degree_.emplace_back(window_.degree(v), v); });
      if (by_degree_.empty()) return;
      std::ranges::sort(by_degree_, std::greater());
      work_ += 16 * std::ssize(by_degree_);
    }
    const Slot v = by_degree_.back().second;
    by_degree_.pop_back();
    if (!has_slot(struction_due_, v)) continue;
    drop_slot(struction_due_, v);
    if (!find_sets(v, kSlack)) continue;
    growths_[v] = static_cast<Slot>(sets_.kept_count()) - window_.degree(v) - 1;
    if (growths_[v] < 0) apply_struction(v);
  }
}

void WindowReducer::keep_changes() {
  for_each_slot(touched_, [&](Slot v) {
    levels_[v] = !has_slot(struction_due_, v) && can_remove_around(v) ? 1 : 0;
  });
  window_.commit();
  kept_steps_ = log_.steps.size();
  kept_offset_ = log_.offset;
  for (auto* set : {&touched_, &exchange_due_, &struction_due_}) std::ranges::fill(*set, 0);
}

void WindowReducer::undo_changes() {
  window_.undo();
  log_.steps.kinds.resize(kept_steps_);
  log_.steps.vertices.truncate(kept_steps_);
  log_.surroundings.truncate(kept_steps_);
  log_.offset = kept_offset_;
  for (auto* set : {&touched_, &exchange_due_, &struction_due_}) std::ranges::fill(*set, 0);
}

bool WindowReducer::must_stop() {
  if (work() >= next_poll_) {
    next_poll_ = work() + kWindowWorkBetweenPolls;
    is_expired_ = budget_->expired();
  }
  return is_expired_ || work() > last_work_;
}

bool WindowReducer::can_remove_around(Slot v) const {
  return window_.is_inner(v) && window_.has_inner_neighbors_only(v);
}

// Drops each neighbour v such that u outweighs v together with any stable set of N(u) − N[v]. A set
// with v then loses nothing by taking u in place of its neighbours.
void WindowReducer::exchange_for(Slot u) {
  around_.assign(window_.row(u));
  work_ += std::ssize(touched_) + 8 * window_.degree(u);
  for (std::size_t i = 0; i < around_.size(); ++i) {
    for (SlotWord bits = around_.bits[i]; bits != 0; bits &= bits - 1) {
      const Slot v = first_slot(around_.words[i], bits);
      if (window_.weight(v) > window_.weight(u)) continue;
      around_.bits[i] &= ~bit_of(v);
      if (!outweighs_rest(v, window_.weight(u) - window_.weight(v))) {
        around_.bits[i] |= bit_of(v);
        continue;
      }
      listed_.assign({window_.number(v), window_.number(u)});
      for (const Slot x : slots_) listed_.push_back(window_.number(x));
      log_.steps.add(StepKind::exchange, listed_);
      log_.surroundings.push_back({});
      remove(v);
    }
  }
}

// Whether cliques worth at most `spare` cover around_ − N(v). If so, slots_ lists them. Each starts
// with the heaviest vertex left, so the checker's cliques are no dearer if it knows more edges.
bool WindowReducer::outweighs_rest(Slot v, Units spare) {
  const std::size_t width = around_.size();
  for (std::size_t i = 0; i < width; ++i) {
    rest_[i] = around_.bits[i] & ~window_.row(v)[around_.words[i]];
    if (rest_[i] != 0 && window_.weight(first_slot(around_.words[i], rest_[i])) > spare)
      return false;
  }
  slots_.clear();
  while (true) {
    Slot next = -1;
    Units heaviest = 0;
    for (std::size_t i = 0; i < width; ++i) {
      for (SlotWord bits = joinable_[i] = rest_[i]; bits != 0; bits &= bits - 1) {
        const Slot x = first_slot(around_.words[i], bits);
        work_ += 2;
        if (window_.weight(x) <= heaviest) continue;
        next = x;
        heaviest = window_.weight(x);
        if (heaviest > spare) return false;
      }
    }
    if (next < 0) return true;
    spare -= heaviest;
    while (next >= 0) {
      const Slot x = std::exchange(next, -1);
      slots_.push_back(x);
      work_ += 2 * std::ssize(around_);
      for (std::size_t i = 0; i < width; ++i) {
        if (around_.words[i] == word_of(x)) rest_[i] &= ~bit_of(x);
        joinable_[i] &= window_.row(x)[around_.words[i]];
        if (joinable_[i] != 0) next = first_slot(around_.words[i], joinable_[i]);
      }
    }
  }
}

// Whether a struction at v is possible, and adds at most `most_growth` more vertices than it
// removes.
bool WindowReducer::find_sets(Slot v, std::int64_t most_growth) {
  const std::int64_t most_kept =
      std::min<std::int64_t>(window_.degree(v) + 1 + most_growth, window_.spare_slots());
  if (most_kept < 0 || !can_remove_around(v) || !sets_.find(window_, v, most_kept)) return false;
  Units room = most_weight_ - window_.total_weight();
  for (std::size_t k = 0; k < sets_.kept_count() && room >= 0; ++k) room -= sets_.gain(k);
  return room >= 0;
}

// A set does best in N[v] with v or with a heavy set of N(v). So w_v is gained in any case, and one
// of the new vertices may add the gain of its set, if no outer neighbour of that is chosen.
void WindowReducer::apply_struction(Slot v) {
  slots_.assign(1, v);
  for_each_slot(window_.row(v), [&](Slot u) { slots_.push_back(u); });
  listed_.clear();
  for (const Slot u : slots_) {
    positions_[u] = static_cast<Vertex>(listed_.size());
    listed_.push_back(window_.number(u));
  }
  sets_.write_table(positions_, table_);
  log_.steps.add(StepKind::struction, listed_);
  log_.surroundings.push_back(table_);
  log_.offset += window_.weight(v);

  const char is_central = is_central_[v];
  for (const Slot u : slots_) remove(u);
  slots_.clear();
  for (std::size_t k = 0; k < sets_.kept_count(); ++k) {
    const Slot made = window_.add_vertex(sets_.gain(k));
    sets_.for_each_outer_neighbor(k, [&](Slot x) { window_.connect(made, x); });
    for (const Slot earlier : slots_) window_.connect(made, earlier);
    slots_.push_back(made);
    is_central_[made] = is_central;
    for (auto* set : {&touched_, &exchange_due_, &struction_due_}) add_slot(*set, made);
    work_ += std::ssize(touched_) + 4 * window_.degree(made);
  }
}

void WindowReducer::remove(Slot v) {
  const auto row = window_.row(v);
  for (auto* set : {&touched_, &exchange_due_, &struction_due_}) {
    for (std::size_t word = 0; word < row.size(); ++word) (*set)[word] |= row[word];
    drop_slot(*set, v);
  }
  work_ += 4 * (std::ssize(row) + window_.degree(v));
  window_.remove(v);
}

}  // namespace thetaset
