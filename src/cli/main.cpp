#include "commands.hpp"

int main(int argc, char** argv) {
  return thetaset::cli::run_program(argc, argv, thetaset::run_batch);
}
