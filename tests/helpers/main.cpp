// The main function of every C++ test program. It ends with 0, 1 for a failure, or the code of a
// skip.

#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>
#include <cstdlib>
#include <vector>

#include "skip.hpp"

// THETASET_TEST_FILTER adds a Catch2 filter; the sanitizer preset leaves out [heavy] tests by it.
int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape): a failure either way
  std::vector<const char*> arguments(argv, argv + argc);
  if (const char* filter = std::getenv("THETASET_TEST_FILTER")) arguments.push_back(filter);
  Catch::Session session;
  // Catch2 returns the number of failures, which could pass for the code of a skip.
  if (session.run(static_cast<int>(arguments.size()), arguments.data()) != 0) return EXIT_FAILURE;
  const Catch::Config& config = session.config();
  const bool ran_nothing =
      Catch::filterTests(Catch::getAllTestCasesSorted(config), config.testSpec(), config).empty();
  return ran_nothing || thetaset::testing::some_test_was_skipped ? THETASET_SKIP_CODE
                                                                 : EXIT_SUCCESS;
}
