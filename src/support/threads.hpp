// All the ways in which a solve uses threads. Loops inside one computation run on an OpenMP team,
// and independent tasks run on TBB. Both draw on one Budget, so they do not multiply when they
// nest. BLAS takes no threads of its own (blas_call.hpp).
//
// Work that these functions put on a thread runs in the default floating-point mode
// (float_mode.hpp), and its exceptions reach the caller.

#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <functional>

#include "support/budget.hpp"

namespace thetaset {

/// Calls part(0), ..., part(count − 1), each on an OpenMP thread of its own. While such teams prove
/// slower than one thread, as on a busy machine, it runs the parts in turn.
void run_in_team(int count, const std::function<void(int)>& part);

/// Calls piece(0), ..., piece(count − 1) in a team of at most `threads`, each of which takes the
/// next piece when it is free.
template <typename Piece>
void share_in_team(int count, int threads, Piece&& piece) {
  if (count <= 1 || threads == 1) {
    for (int index = 0; index < count; ++index) piece(index);
    return;
  }
  std::atomic<int> next = 0;
  run_in_team(std::min(count, threads), [&](int) {
    for (int index = next++; index < count; index = next++) piece(index);
  });
}

/// Runs `aside` on one of the budget's threads and `work` on the others, which gets that thread too
/// once it is free. With one thread, `work` goes first.
void run_beside(const std::function<void()>& aside, const std::function<void(const Budget&)>& work,
                const Budget& budget);

/// Calls task(0), ..., task(count − 1) as TBB tasks on at most `threads` threads, started in that
/// order. Each task must keep to one thread.
void run_tasks(std::size_t count, int threads, const std::function<void(std::size_t)>& task);

}  // namespace thetaset
