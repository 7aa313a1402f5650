#include "definite/multifrontal.hpp"

#include <Eigen/SparseCholesky>
#include <array>
#include <catch2/catch.hpp>
#include <cmath>
#include <numeric>

#include "arithmetic/directed.hpp"
#include "arithmetic/random.hpp"
#include "definite/minimum_degree.hpp"
#include "graph/adjacency.hpp"
#include "graph/subgraph.hpp"
#include "helpers/graphs.hpp"

namespace thetaset {
namespace {

using namespace testing;
using EigenFactor =
    Eigen::SimplicialLLT<Eigen::SparseMatrix<double>, Eigen::Lower, Eigen::NaturalOrdering<int>>;

// A signed Laplacian plus shift·I, whose least eigenvalue is exactly the shift.
BorderedMatrix shifted_laplacian(const Graph& graph, double shift) {
  Random random(5);
  BorderedMatrix matrix{std::vector<double>(graph.vertex_count(), shift)};
  for (Vertex v = 0; v < graph.vertex_count(); ++v) matrix.border.push_back(random.normal());
  for (const auto [u, v] : graph.edges()) {
    const double weight = 0.1 + random.uniform();
    matrix.off_diagonal.push_back((u + v) % 2 == 0 ? -weight : weight);
    matrix.diagonal[u] += weight;
    matrix.diagonal[v] += weight;
  }
  return matrix;
}

Eigen::SparseMatrix<double> permuted_lower(const Graph& graph, const BorderedMatrix& matrix,
                                           std::span<const Vertex> order) {
  const auto position = positions_in(order);
  std::vector<Eigen::Triplet<double>> entries;
  for (const Vertex v : order) entries.emplace_back(position[v], position[v], matrix.diagonal[v]);
  for_each_edge(graph, [&](Vertex u, Vertex v, std::int64_t edge) {
    const auto [column, row] = std::minmax(position[u], position[v]);
    entries.emplace_back(row, column, matrix.off_diagonal[edge]);
  });
  Eigen::SparseMatrix<double> lower(graph.vertex_count(), graph.vertex_count());
  lower.setFromTriplets(entries.begin(), entries.end());
  return lower;
}

std::vector<Vertex> good_order(const Graph& graph) {
  return minimum_degree_order(Adjacency::offsets(graph), Adjacency::heads(graph));
}

Fill fill_of(const Graph& graph, std::span<const Vertex> order) {
  return count_fill(graph, order, {kInfinity, kInfinity}, {}).value();
}

// A mesh, fronts of several strips, fronts that end at a strip's edge, a forest and a long path.
Graph sample_graph(int index) {
  if (index == 0) return torus(40, 50);
  if (index == 1) return random_graph(700, 0.015, 1);
  if (index <= 4) return complete(std::array{191, 192, 384}.at(index - 2));
  return index == 5 ? random_graph(300, 0.003, 2) : path(20'000);
}

}  // namespace

TEST_CASE("the fronts give the fill and the last row of Eigen's factor, in any order") {
  const Graph graph = sample_graph(GENERATE(range(0, 7)));
  std::vector<Vertex> order = good_order(graph);
  if (GENERATE(false, true)) std::iota(order.begin(), order.end(), 0);
  const BorderedMatrix matrix = shifted_laplacian(graph, 0.01);
  const EigenFactor factor(permuted_lower(graph, matrix, order));
  const std::vector<double> b = gather(matrix.border, order);
  const Eigen::VectorXd last_row =
      factor.matrixL().solve(Eigen::Map<const Eigen::VectorXd>(b.data(), std::ssize(b)));

  const Fill fill = fill_of(graph, order);
  const auto& lower = factor.matrixL().nestedExpression();
  std::vector<Vertex> in_row(order.size());
  std::vector<Vertex> in_column(order.size());
  for (Eigen::Index k = 0; k < lower.nonZeros(); ++k) ++in_row[lower.innerIndexPtr()[k]];
  for (Eigen::Index k = 0; k < lower.cols(); ++k) in_column[k] = lower.col(k).nonZeros();
  CHECK(fill.in_row == in_row);
  CHECK(fill.in_column == in_column);

  const FrontTree tree(graph, order, fill);
  const auto length = squared_length_of_last_row(tree, matrix, {});
  CHECK(length.value() == Approx(last_row.squaredNorm()).epsilon(1e-10));
  const Budget team = Budget().with_threads(3);
  CHECK(squared_length_of_last_row(tree, matrix, team) == length);
  CHECK(squared_length_of_last_row(tree, matrix, team.with_memory(0)) == length);
}

TEST_CASE("the fronts refuse a barely indefinite matrix, and any entry that is not finite") {
  const Graph graph = sample_graph(GENERATE(range(0, 7)));
  const Budget budget = Budget().with_threads(GENERATE(1, 2));
  const std::vector<Vertex> order = good_order(graph);
  const FrontTree tree(graph, order, fill_of(graph, order));
  CHECK(squared_length_of_last_row(tree, shifted_laplacian(graph, 1e-10), budget));
  CHECK_FALSE(squared_length_of_last_row(tree, shifted_laplacian(graph, -1e-10), budget));
  for (const double bad : {kInfinity, std::nan("")}) {
    BorderedMatrix matrix = shifted_laplacian(graph, 1);
    matrix.off_diagonal[graph.edge_count() / 2] = bad;
    CHECK_FALSE(squared_length_of_last_row(tree, matrix, budget));
  }
}

TEST_CASE("a factorisation ends with its budget") {
  const Graph graph = sample_graph(0);
  const std::vector<Vertex> order = good_order(graph);
  const FrontTree tree(graph, order, fill_of(graph, order));
  CHECK_FALSE(squared_length_of_last_row(tree, shifted_laplacian(graph, 1), Budget().within(0)));
}

}  // namespace thetaset
