#pragma once

#include <cstddef>
#include <functional>

namespace thetaset {

/// Runs `work` so that OpenBLAS, CHOLMOD and any other OpenMP code in it use at most `threads`.
/// Every call into those libraries goes through here.
void with_library_threads(int threads, const std::function<void()>& work);

/// Runs a piece of the above `work` on one thread.
void without_library_threads(const std::function<void()>& work);

/// Calls part(0), ..., part(count − 1), each on an OpenMP thread of its own. While such teams prove
/// slower than one thread, as on a busy machine, it runs the parts in turn. A part must not throw.
void run_in_team(int count, const std::function<void(int)>& part);

/// Calls task(0), ..., task(count − 1) as TBB tasks on at most `threads` threads, started in that
/// order. Each task must keep to one thread.
void run_tasks(std::size_t count, int threads, const std::function<void(std::size_t)>& task);

}  // namespace thetaset
