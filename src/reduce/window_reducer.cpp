#include "reduce/window_reducer.hpp"

#include <algorithm>
#include <utility>

namespace thetaset {
namespace {

// In the size that an attempt must lower, an edge counts as this share of a vertex. More keeps the
// kernel sparser, but leaves dense remnants that could have gone.
constexpr double kEdgeShare = 0.005;
// An attempt is cut short after this much work at level 0, and twice that at each level more.
constexpr std::int64_t kAttemptWork = 300'000;
// From this level on, an attempt that has not paid yet may go on with further structions. Earlier,
// single ones gain more for the same work.
constexpr Level kFirstChainLevel = 5;
constexpr int kLongestChain = 5;
// The growth that a level allows is twice as large at this degree as at degree 0.
constexpr std::int64_t kDoublingDegree = 7;
// A dense window is settled in parts of this size, so that its work can be cut short.
constexpr Slot kMostArcsWoken = 8192;
// Enough that looking at the clock costs nothing beside it.
constexpr std::int64_t kWindowWorkBetweenPolls = 1'000'000;

// How many vertices the first struction of an attempt may make.
std::int64_t most_made(Level level, Slot degree) {
  const std::int64_t growth = (std::int64_t{1} << level) - 2;
  return degree + 1 + growth + std::max<std::int64_t>(growth, 0) * degree / kDoublingDegree;
}

}  // namespace

void WindowReducer::reset(Slot capacity) {
  window_.reset(capacity);
  for (auto* set : {&touched_, &exchange_due_, &struction_due_}) set->assign(window_.words(), 0);
  rest_.resize(window_.words());
  joinable_.resize(window_.words());
  levels_.resize(window_.capacity());
  is_central_.resize(window_.capacity());
  positions_.resize(window_.capacity());
  hubs_.clear();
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
}

void WindowReducer::run(const WindowLimits& limits, const Budget& budget) {
  budget_ = &budget;
  most_weight_ = window_.total_weight() + limits.added_weight;
  last_work_ = INT64_MAX;
  window_.commit();
  const bool is_center_hemmed_in = !can_remove_around(0);
  const auto has_work_left = [&] { return !is_expired_ && work() <= limits.work; };
  for (Slot next = 0; next < window_.capacity() && has_work_left();) {
    next = wake_unseen(next);
    settle();
    keep_changes();
  }
  while (has_work_left() && collect_due(limits.level)) {
    const Level level = levels_[due_.front()];
    for (const Slot v : due_) {
      if (has_slot(window_.alive(), v) && levels_[v] == level && has_work_left())
        attempt(v, limits.level);
    }
  }
  // No window of this level would do better for these.
  const auto put_off = [&](Slot v) { levels_[v] = std::max<Level>(levels_[v], limits.level + 1); };
  if (is_center_hemmed_in) put_off(0);
  for (const Slot hub : hubs_) {
    if (!has_work_left() || !has_slot(window_.alive(), hub) || window_.is_inner(hub)) continue;
    put_off(hub);
    for_each_slot(window_.row(hub), [&](Slot v) {
      if (window_.is_inner(v)) put_off(v);
    });
  }
}

// Wakes some vertices of level 0, from the slot `next` on. Returns where to go on.
Slot WindowReducer::wake_unseen(Slot next) {
  for (Slot arcs = 0; next < window_.capacity() && arcs < kMostArcsWoken; ++next) {
    if (!has_slot(window_.alive(), next) || levels_[next] > 0 || !window_.is_inner(next)) continue;
    wake(next);
    arcs += window_.degree(next);
  }
  return next;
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

void WindowReducer::attempt(Slot v, Level highest) {
  const Level level = levels_[v];
  if (!can_remove_around(v)) return;
  if (!find_sets(v, most_made(level, window_.degree(v)))) {
    levels_[v] = level + 1;
    return;
  }
  const Slot vertices = window_.vertex_count();
  const std::int64_t edges = window_.edge_count();
  last_work_ = work() + (kAttemptWork << level);
  int structions_left = highest >= kFirstChainLevel ? kLongestChain : 1;
  for (Slot next = v; next >= 0; next = --structions_left > 0 ? find_sequel(highest) : -1) {
    apply_struction(next);
    settle();
    const Slot removed = vertices - window_.vertex_count();
    const auto added_edges = static_cast<double>(window_.edge_count() - edges);
    if (removed >= 0 && removed > kEdgeShare * added_edges) return keep_changes();
  }
  undo_changes();
  levels_[v] = kNoLevel;
}

// The touched vertex whose struction needs the lowest level, with its sets found; −1 if none.
Slot WindowReducer::find_sequel(Level highest) {
  by_degree_.clear();
  for_each_slot(touched_, [&](Slot v) { by_degree_.emplace_back(window_.degree(v), v); });
  std::ranges::sort(by_degree_);
  for (Level level = 1; level <= highest; ++level) {
    for (const auto& [degree, v] : by_degree_) {
      if (must_stop()) return -1;
      if (find_sets(v, most_made(level, degree))) return v;
    }
  }
  return -1;
}

// Exchanges are cheaper and add no edges, so they go first. Structions go by degree.
void WindowReducer::settle() {
  by_degree_.clear();
  while (!must_stop()) {
    if (std::ranges::any_of(exchange_due_, [](SlotWord bits) { return bits != 0; })) {
      for_each_slot(exchange_due_, [&](Slot u) {
        if (has_slot(exchange_due_, u) && window_.is_inner(u) && !must_stop()) exchange_for(u);
        drop_slot(exchange_due_, u);
      });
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
    if (find_sets(v, window_.degree(v))) apply_struction(v);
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
  work_ += std::ssize(touched_) + 4 * window_.degree(u);
  const Units weight = window_.weight(u);
  for (std::size_t i = 0; i < around_.size(); ++i) {
    for (SlotWord bits = around_.bits[i]; bits != 0; bits &= bits - 1) {
      const Slot v = first_slot(around_.words[i], bits);
      const Units spare = weight - window_.weight(v);
      if (spare < 0) continue;
      around_.bits[i] &= ~bit_of(v);
      if (!outweighs_rest(v, spare)) {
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

// Whether cliques worth at most `spare` cover around_ − N(v). If so, slots_ lists them.
bool WindowReducer::outweighs_rest(Slot v, Units spare) {
  const std::size_t width = around_.size();
  const auto row = window_.row(v);
  work_ += 6;
  for (std::size_t i = 0; i < width; ++i) {
    for (SlotWord bits = rest_[i] = around_.bits[i] & ~row[around_.words[i]]; bits != 0;
         bits &= bits - 1) {
      if (window_.weight(first_slot(around_.words[i], bits)) > spare) return false;
    }
  }
  slots_.clear();
  for (Slot first = heaviest_of_rest(); first >= 0; first = heaviest_of_rest()) {
    spare -= window_.weight(first);
    if (spare < 0) return false;
    cover_by_clique(first);
  }
  return true;
}

// −1 if there is none.
Slot WindowReducer::heaviest_of_rest() {
  Slot heaviest = -1;
  Units weight = 0;
  for (std::size_t i = 0; i < around_.size(); ++i) {
    for (SlotWord bits = rest_[i]; bits != 0; bits &= bits - 1) {
      const Slot x = first_slot(around_.words[i], bits);
      work_ += 2;
      if (window_.weight(x) <= weight) continue;
      heaviest = x;
      weight = window_.weight(x);
    }
  }
  return heaviest;
}

// Moves a maximal clique from rest_ to slots_. As it is maximal, the checker ends it there too.
void WindowReducer::cover_by_clique(Slot first) {
  std::copy_n(rest_.begin(), around_.size(), joinable_.begin());
  for (Slot next = first; next >= 0;) {
    const Slot x = std::exchange(next, -1);
    slots_.push_back(x);
    work_ += 2 * std::ssize(around_);
    for (std::size_t i = 0; i < around_.size(); ++i) {
      if (around_.words[i] == word_of(x)) rest_[i] &= ~bit_of(x);
      joinable_[i] &= window_.row(x)[around_.words[i]];
      if (joinable_[i] != 0) next = first_slot(around_.words[i], joinable_[i]);
    }
  }
}

// Whether a struction at v is possible, and makes at most `most` vertices.
bool WindowReducer::find_sets(Slot v, std::int64_t most) {
  most = std::min<std::int64_t>(most, window_.spare_slots());
  if (!can_remove_around(v) || !sets_.find(window_, v, most)) return false;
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
    wake(made);
    work_ += std::ssize(touched_) + 4 * window_.degree(made);
  }
}

void WindowReducer::wake(Slot v) {
  for (auto* set : {&touched_, &exchange_due_, &struction_due_}) add_slot(*set, v);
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
