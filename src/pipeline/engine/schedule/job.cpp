#include "pipeline/engine/schedule/job.hpp"

#include <algorithm>
#include <utility>

#include "support/assert.hpp"

namespace thetaset {
namespace {

// If the local search is slow to read them, the oldest sets are dropped.
constexpr std::size_t kMostUnreadSets = 64;

}  // namespace

Job::Job(const SolveContext& context, Component& component, std::span<const ActivityKind> kinds)
    : component_(component), open_(context, component), seats_(kinds.size()) {
  for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
    seats_[kind].activity = kinds[kind].make(open_);
  }
}

void Job::take_turn(std::size_t kind, const Budget& budget) {
  if (budget.expired()) return;
  Seat& seat = seats_[kind];
  THETASET_ASSERT(seat.credit > 0 && component_.cases().empty());
  auto memory = static_cast<double>(budget.memory());
  for (const Seat& other : seats_) memory -= &other == &seat ? 0 : other.held_bytes;
  const Budget own = budget.with_memory(static_cast<std::uint64_t>(std::max(memory, 0.0)));
  seat.has_had_turn = true;
  seat.pending_work = seat.activity->advance(seat.credit, own, seat.findings);
  THETASET_ASSERT(seat.pending_work >= 0);
  seat.credit = std::min(seat.credit - seat.pending_work, 0.0);
}

void Job::deliver(std::size_t kind) {
  Findings& found = seats_[kind].findings;
  Board& board = open_.board;
  if (found.best_set) component_.offer_set(*std::exchange(found.best_set, std::nullopt));
  for (const auto& set : found.sets) component_.offer_set(set);
  if (found.bound) component_.offer_bound(*found.bound);
  if (found.patches) board.patches = *found.patches;
  if (found.sdp) board.sdp = *found.sdp;
  if (found.rounded_generations) board.rounded_generations = *found.rounded_generations;
  if (found.has_read_sets) {
    board.new_sets.clear();
    board.focus.reset();
  }
}

bool Job::wants_to_refine(std::size_t kind) const {
  const Findings& found = seats_[kind].findings;
  return (found.kernel || found.settled) && component_.cases().empty() && !component_.is_solved();
}

void Job::refine(std::size_t kind, const Budget& budget) {
  THETASET_ASSERT(wants_to_refine(kind));
  Findings& found = seats_[kind].findings;
  if (found.kernel) return component_.refine(std::move(*found.kernel), budget);
  component_.settle(std::move(*found.settled), budget);
}

// The new sets go up only now, so that none is taken down unread.
bool Job::close_epoch() {
  if (std::ranges::none_of(seats_, &Seat::has_had_turn)) return false;
  Board& board = open_.board;
  open_.work_to_finish = kInfinity;
  for (Seat& seat : seats_) {
    seat.has_had_turn = false;
    Findings found = std::exchange(seat.findings, {});
    for (auto& set : found.sets) board.new_sets.push_back(std::move(set));
    if (found.focus) board.focus = std::move(found.focus);
    work_ += std::exchange(seat.pending_work, 0);
    seat.held_bytes = seat.activity->held_bytes();
    open_.work_to_finish = std::min(open_.work_to_finish, seat.activity->work_to_finish());
  }
  if (board.new_sets.size() > kMostUnreadSets) {
    board.new_sets.erase(board.new_sets.begin(), board.new_sets.end() - kMostUnreadSets);
  }
  return true;
}

}  // namespace thetaset
