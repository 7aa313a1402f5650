#include <cstdlib>

#include "commands.hpp"

int main(int argc, char** argv) {
  // All output is flushed. A plain exit would wait for a factorisation that a limit has cut off.
  std::_Exit(thetaset::cli::run_program(argc, argv, thetaset::run_batch));
}
