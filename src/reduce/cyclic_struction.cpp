#include "reduce/cyclic_struction.hpp"

#include <algorithm>

#include "support/assert.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// A ball must hold all that an attempt changes, which grows with the mean degree and the level.
constexpr double kLeastBall = 256;
constexpr double kBallPerDegree = 40;
constexpr double kBallShareByLevel = 0.25;
// The window of such a ball has a matrix of about 2 MB, which still suits a cache.
constexpr double kMostBall = 3000;
constexpr double kSecondsPerWord = 3.3e-9;
// Claiming, loading and writing back a ball counts as this many words for each arc and vertex.
constexpr std::int64_t kWordsPerArc = 12;
constexpr std::int64_t kWordsPerVertex = 60;
// However short the slice, a window gets this many times the work of copying it.
constexpr std::int64_t kLeastWorkPerCopying = 4;
// A window is written back after this much work, so that no thread waits long for another.
constexpr std::int64_t kMostWindowWork = 2'000'000;
// Several windows for each thread even out their work.
constexpr std::size_t kWindowsPerThread = 4;
// Half of what a Graph may weigh, which leaves room for rounding.
constexpr double kMostTotalValue = 5e299;

}  // namespace

Units CyclicStruction::room_above(Units total_weight, const WeightUnit& unit) {
  const Units most = std::min(kMostTotalWeight, unit.units_down(kMostTotalValue));
  return std::max<Units>(most - total_weight, 0);
}

CyclicStruction::CyclicStruction(const Graph& graph, std::span<const Units> weights,
                                 const WeightUnit& unit, const Start& start)
    : unit_(unit),
      graph_(graph, weights, start.is_border),
      most_total_weight_(graph_.total_weight() +
                         start.room.value_or(room_above(graph_.total_weight(), unit))) {
  start_level(start.level);
}

double CyclicStruction::bytes() const {
  double bytes = graph_.bytes();
  for (const Task& task : tasks_) {
    const Window& window = task.reducer.window();
    bytes += static_cast<double>(window.capacity() * window.words() * sizeof(SlotWord));
  }
  return bytes;
}

double CyclicStruction::advance(double work, const Budget& budget) {
  double done = 0;
  while (!has_ended() && done < work && !budget.expired()) {
    const double words = std::min<double>((work - done) / kSecondsPerWord, kMostWindowWork);
    done +=
        kSecondsPerWord * static_cast<double>(run_batch(static_cast<std::int64_t>(words), budget));
    is_full_ =
        bytes() > static_cast<double>(budget.memory()) || graph_.numbers_used() > kMostNumbers;
    if (!waiting_.empty()) continue;
    start_level(level_ + 1);
    break;
  }
  work_ += done;
  return done;
}

// Attempts that have failed are made again, since their surroundings and their windows differ.
void CyclicStruction::start_level(Level level) {
  level_ = level;
  for (Place v = 0; v < graph_.place_count(); ++v) {
    graph_.allow_attempt(v);
    if (graph_.level(v) <= level) waiting_.push_back(v);
  }
}

// Returns the work of the busiest thread, if the threads took the windows in turn.
std::int64_t CyclicStruction::run_batch(std::int64_t work, const Budget& budget) {
  const int threads = budget.threads();
  const std::size_t count = claim_balls(threads == 1 ? 1 : kWindowsPerThread * threads);
  if (count == 0) return 0;
  const Units room = std::max<Units>(most_total_weight_ - graph_.total_weight(), 0);
  const WindowLimits limits{level_, work, room / static_cast<Units>(count)};
  if (count == 1) {
    reduce_ball(tasks_[0], limits, budget);
  } else {
    run_tasks(count, threads, [&](std::size_t i) { reduce_ball(tasks_[i], limits, budget); });
  }
  std::vector<std::int64_t> loads(threads);
  for (const Task& task : std::span(tasks_).first(count)) {
    graph_.write_back(task.ball, task.reducer, waiting_);
    *std::ranges::min_element(loads) += task.work;
  }
  return std::ranges::max(loads);
}

// Centres are drawn at random, so that the balls seldom meet.
std::size_t CyclicStruction::claim_balls(std::size_t most) {
  const double degree = 2.0 * static_cast<double>(edge_count()) / vertex_count();
  const double wanted = (kLeastBall + kBallPerDegree * degree) * (1 + kBallShareByLevel * level_);
  const auto size = static_cast<std::size_t>(std::min(wanted, kMostBall));
  std::size_t count = 0;
  for (std::size_t tries = 0; tries < most && !waiting_.empty();) {
    Place& center = waiting_[random_.below(waiting_.size())];
    if (graph_.level(center) > level_) {
      center = waiting_.back();
      waiting_.pop_back();
      continue;
    }
    ++tries;
    if (count == tasks_.size()) tasks_.emplace_back();
    if (graph_.claim(center, size, tasks_[count].ball)) ++count;
  }
  return count;
}

void CyclicStruction::reduce_ball(Task& task, WindowLimits limits, const Budget& budget) const {
  const auto size = static_cast<Slot>(task.ball.places.size());
  // The spare slots are for the vertices that an attempt makes.
  task.reducer.reset(size + size / 4 + kSlotsPerWord + (2 << limits.level));
  THETASET_ASSERT(std::cmp_less_equal(task.reducer.window().capacity(), kMostReachedVertices));
  const std::int64_t arcs = graph_.load(task.ball, task.reducer);
  const std::int64_t copying = kWordsPerArc * arcs + kWordsPerVertex * size;
  limits.work = std::max(limits.work, kLeastWorkPerCopying * copying);
  task.reducer.run(limits, budget);
  task.work = task.reducer.work() + copying;
}

Kernel reduce_further(const Graph& graph, std::span<const Units> weights, const WeightUnit& unit,
                      double work_limit, const Budget& budget) {
  CyclicStruction struction(graph, weights, unit);
  while (work_limit > 0 && !struction.has_ended() && !budget.expired()) {
    work_limit -= struction.advance(work_limit, budget);
  }
  return std::move(struction).kernel();
}

}  // namespace thetaset
