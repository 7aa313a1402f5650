// Keeps a time limit across calls into other libraries, such as an ordering or an eigensolver,
// which cannot poll a Budget. We cannot stop such a call, but we can stop waiting for it.

#pragma once

#include <functional>

#include "support/budget.hpp"

namespace thetaset {

/// Runs a library call that cannot be interrupted, and returns whether it ended before the budget
/// did. A call that may be long gets a thread of its own, and is left to finish there if the budget
/// expires, so `work` must own all that it touches. Exiting the process waits for such threads;
/// std::_Exit does not.
bool run_or_abandon(double predicted_seconds, const Budget& budget, std::function<void()> work);

}  // namespace thetaset
