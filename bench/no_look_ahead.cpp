// Prints the set of the paper's Algorithm 1 without its look-ahead, which only the library offers.

#include <exception>
#include <iostream>

#include "thetaset/io.hpp"
#include "thetaset/json.hpp"
#include "thetaset/solve.hpp"

namespace {

std::vector<thetaset::Vertex> round_without_look_ahead(const thetaset::Graph& graph) {
  thetaset::SolveOptions options;
  options.threads = 1;
  options.method = thetaset::Method::lookahead;
  options.look_ahead = false;
  return thetaset::solve(graph, options).set;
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
