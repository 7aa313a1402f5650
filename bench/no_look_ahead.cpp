// Prints the set of the paper's Algorithm 1 without its look-ahead, which only the library offers.

#include <exception>
#include <iostream>

#include "thetaset/io.hpp"
#include "thetaset/json.hpp"
#include "thetaset/relaxation.hpp"
#include "thetaset/vfa.hpp"

namespace {

std::vector<thetaset::Vertex> round_without_look_ahead(const thetaset::Graph& graph) {
  thetaset::ThetaOptions solving;
  solving.threads = 1;
  solving.solver = thetaset::Solver::interior_point;
  solving.tolerance = 1e-9;
  const thetaset::Relaxation relaxation = thetaset::relax(graph, solving);

  thetaset::LookaheadOptions rounding;
  rounding.threads = 1;
  rounding.look_ahead = false;
  return thetaset::Vfa::from_dual(graph, relaxation.dual, relaxation.x)
      .round_by_lookahead(rounding);
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::cerr << "usage: no_look_ahead GRAPH\n";
    return 2;
  }
  const thetaset::GraphFile file = thetaset::read_graph(argv[1]);
  std::cout << thetaset::to_json(file.labels, round_without_look_ahead(file.graph)) << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
