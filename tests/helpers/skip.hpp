// Skipping a test whose oracle is missing, which Catch2 2 cannot do by itself.
//
// Tag such a test [csdp] or [graphs], and list that word under NEEDS in thetaset_add_tests. The
// tagged tests then have a CTest entry of their own, which is reported as skipped.

#pragma once

namespace thetaset::testing {

/// Once it is set, a run without failures ends with the exit code that CTest takes for a skip.
inline bool some_test_was_skipped = false;

}  // namespace thetaset::testing

/// Leaves the test case unless `is_there` holds.
#define THETASET_SKIP_UNLESS(is_there, reason)           \
  do {                                                   \
    if (!(is_there)) {                                   \
      ::thetaset::testing::some_test_was_skipped = true; \
      WARN("skipped: " << (reason));                     \
      return;                                            \
    }                                                    \
  } while (false)
