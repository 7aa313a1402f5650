#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>
#include <cstdlib>
#include <vector>

// THETASET_TEST_FILTER adds a Catch2 filter; the sanitizer preset leaves out [heavy] tests by it.
int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape): a failure either way
  std::vector<const char*> arguments(argv, argv + argc);
  if (const char* filter = std::getenv("THETASET_TEST_FILTER")) arguments.push_back(filter);
  return Catch::Session().run(static_cast<int>(arguments.size()), arguments.data());
}
