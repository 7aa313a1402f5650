// All the ways in which a solve uses threads. Loops inside one computation run on an OpenMP team,
// and independent tasks run on TBB. Both draw on one Budget, so they do not multiply when they
// nest. BLAS takes no threads of its own (blas_call.hpp).
//
// Work that these functions put on a thread runs in the default floating-point mode
// (float_mode.hpp), and its exceptions reach the caller. No piece may wait for another, since they
// may run in turn (work_meter.hpp).

#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "support/budget.hpp"

namespace thetaset {

/// Does the piece `index` of a loop. Pieces that run at once have different workers, which count
/// from 0 and stay under the loop's threads.
using WorkerPiece = std::function<void(std::size_t index, int worker)>;

/// Calls part(0), ..., part(count − 1), each on an OpenMP thread of its own. While such teams prove
/// slower than one thread, as on a busy machine, it runs the parts in turn.
void run_in_team(int count, const std::function<void(int)>& part);

/// Calls piece(0), ..., piece(count − 1) in a team of at most `threads`, each of which takes the
/// next piece when it is free.
void share_in_team(int count, int threads, const std::function<void(int)>& piece);

/// The same for pieces of equal size, in any order. Each member starts on its own run of them,
/// whose data then stay in its cache from loop to loop, and goes on to help the others.
void spread_in_team(std::size_t count, int threads, const WorkerPiece& piece);

/// The items begin, ..., end − 1, which are the piece `index` of a loop.
struct ItemRange {
  std::int64_t begin = 0;
  std::int64_t end = 0;
  std::size_t index = 0;
  int worker = 0;
};

inline std::size_t range_count(std::int64_t items, std::int64_t grain) {
  return static_cast<std::size_t>((items + grain - 1) / grain);
}

/// Calls visit(range) for runs of `grain` items, which do not depend on the number of threads.
template <typename Visit>
void for_each_range(std::int64_t items, std::int64_t grain, int threads, Visit&& visit) {
  if (items <= grain) {
    if (items > 0) visit(ItemRange{0, items});
    return;
  }
  spread_in_team(range_count(items, grain), threads, [&](std::size_t index, int worker) {
    const auto begin = static_cast<std::int64_t>(index) * grain;
    visit(ItemRange{begin, std::min(begin + grain, items), index, worker});
  });
}

/// Runs `aside` on one of the budget's threads and `work` on the others, which gets that thread too
/// once it is free. With one thread, `work` goes first.
void run_beside(const std::function<void()>& aside, const std::function<void(const Budget&)>& work,
                const Budget& budget);

/// Calls task(0), ..., task(count − 1) as TBB tasks on at most `threads` threads, started in that
/// order, however many cores there are. Tasks that use threads themselves must share `threads` out.
void run_tasks(std::size_t count, int threads, const std::function<void(std::size_t)>& task);
void run_tasks(std::size_t count, int threads, const WorkerPiece& task);

/// Calls task(index, threads) for tasks whose work is in proportion to `sizes`, the largest first.
/// One that would hold the others up on one thread gets several, and the rest get one each.
void share_by_size(std::span<const double> sizes, int threads,
                   const std::function<void(std::size_t index, int threads)>& task);

/// Scratch space for each worker of a loop, which the worker makes when it first needs it.
template <typename Scratch>
class PerWorker {
 public:
  explicit PerWorker(int threads) : slots_(threads) {}

  template <typename... Arguments>
  Scratch& of(int worker, const Arguments&... to_make_it) {
    std::optional<Scratch>& scratch = slots_[worker].scratch;
    if (!scratch) scratch.emplace(to_make_it...);
    return *scratch;
  }

 private:
  // Two cache lines apart, since processors fetch them in pairs.
  struct alignas(128) Slot {
    std::optional<Scratch> scratch;
  };
  std::vector<Slot> slots_;
};

}  // namespace thetaset
