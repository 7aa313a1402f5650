#include "solver/sdp/low_rank/negative_curvature.hpp"

#include <Spectra/SymEigsSolver.h>

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "arithmetic/dot_product.hpp"
#include "arithmetic/random.hpp"
#include "graph/adjacency.hpp"

namespace thetaset {
namespace {

// Several eigenvectors at a time save escapes. The basis is short, since each of its vectors takes
// memory and orthogonalisation; the filter does most of the work.
constexpr int kWantedVectors = 4;
constexpr int kKrylovVectors = 12;
// W_100(3) is far from overflow.
constexpr int kLargestDegree = 100;

double gershgorin_radius(const GraphMatrix& matrix) {
  const auto offsets = Adjacency::offsets(*matrix.graph);
  double radius = 1e-300;
  for (Vertex v = 0; v < matrix.graph->vertex_count(); ++v) {
    double sum = std::abs(matrix.diagonal[v]);
    for (auto arc = offsets[v]; arc < offsets[v + 1]; ++arc) sum += std::abs(matrix.arcs[arc]);
    radius = std::max(radius, sum);
  }
  return radius;
}

// W_degree(I − 2A/radius), Chebyshev's polynomial of the fourth kind. It damps the positive
// eigenvalues and lifts the negative ones far above them, so Spectra's relative tolerance has a
// meaning, and it orthogonalises few vectors.
class ChebyshevFilter {
 public:
  using Scalar = double;

  ChebyshevFilter(GraphMatrix matrix, int degree, const Budget& budget)
      : mapped_(std::move(matrix)), degree_(degree), budget_(budget) {
    const double factor = -2 / gershgorin_radius(mapped_);
    for (double& entry : mapped_.diagonal) entry = 1 + factor * entry;
    for (double& entry : mapped_.arcs) entry *= factor;
  }

  Eigen::Index rows() const { return std::ssize(mapped_.diagonal); }
  Eigen::Index cols() const { return rows(); }

  void perform_op(const double* input, double* output) const {
    // W₋₁ = −1, W₀ = 1 and W_(k+1) = 2xW_k − W_(k−1), written over W_(k−1). The last is the output.
    scratch_.resize(rows());
    std::span<double> current = degree_ % 2 == 0 ? std::span(output, rows()) : scratch_;
    std::span<double> previous = degree_ % 2 == 0 ? scratch_ : std::span(output, rows());
    for_each_row(*mapped_.graph, budget_.threads(), [&](Vertex v) {
      current[v] = input[v];
      previous[v] = -input[v];
    });
    for (int degree = 0; degree < degree_; ++degree) {
      if (budget_.expired()) throw std::runtime_error("out of time");
      for_each_block(*mapped_.graph, budget_.threads(), [&](RowBlock block) {
        mapped_.multiply_rows(block, current,
                              [&](Vertex v, double row) { previous[v] = 2 * row - previous[v]; });
      });
      std::swap(previous, current);
    }
  }

 private:
  GraphMatrix mapped_;
  int degree_;
  const Budget& budget_;
  mutable std::vector<double> scratch_;
};

Eigen::MatrixXd lowest_by_spectra(const GraphMatrix& matrix, int products, std::uint64_t seed,
                                  const Budget& budget) {
  ChebyshevFilter filter(matrix, std::clamp(products / kKrylovVectors, 2, kLargestDegree), budget);
  Random random(seed);
  std::vector<double> start(matrix.diagonal.size());
  for (double& entry : start) entry = random.uniform() - 0.5;
  try {
    Spectra::SymEigsSolver<ChebyshevFilter> solver(filter, kWantedVectors, kKrylovVectors);
    solver.init(start.data());
    // Spectra returns only what has converged; the caller judges the vectors by their values.
    constexpr double kAnyResidual = 1e30;
    solver.compute(Spectra::SortRule::LargestAlge, 1, kAnyResidual);
    return solver.eigenvectors();
  } catch (const std::runtime_error&) {  // A breakdown, or the budget: no vectors this time.
    return {};
  }
}

Eigen::MatrixXd lowest_by_dense_solver(const GraphMatrix& matrix) {
  const auto n = std::ssize(matrix.diagonal);
  Eigen::MatrixXd dense(n, n);
  std::vector<double> unit(n);
  for (Eigen::Index j = 0; j < n; ++j) {
    unit[j] = 1;
    matrix.multiply(unit, {dense.col(j).data(), unit.size()}, 1);
    unit[j] = 0;
  }
  return Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(dense).eigenvectors().leftCols(
      std::min<Eigen::Index>(n, kWantedVectors));
}

}  // namespace

std::vector<Curvature> lowest_curvatures(const GraphMatrix& matrix, int products,
                                         std::uint64_t seed, const Budget& budget) {
  const auto n = std::ssize(matrix.diagonal);
  const Eigen::MatrixXd vectors = n <= 2 * kKrylovVectors
                                      ? lowest_by_dense_solver(matrix)
                                      : lowest_by_spectra(matrix, products, seed, budget);
  std::vector<Curvature> curvatures;
  std::vector<double> product(n);
  for (Eigen::Index k = 0; k < vectors.cols(); ++k) {
    Curvature curvature{0, {vectors.col(k).begin(), vectors.col(k).end()}};
    matrix.multiply(curvature.vector, product, budget.threads());
    curvature.value = dot_product(product, curvature.vector);
    if (std::isfinite(curvature.value)) curvatures.push_back(std::move(curvature));
  }
  std::ranges::stable_sort(curvatures, {}, &Curvature::value);
  return curvatures;
}

std::vector<std::vector<double>> weak_directions(const std::vector<double>& gram, int order,
                                                 double share) {
  std::vector<std::vector<double>> directions;
  if (order == 0) return directions;
  const Eigen::MatrixXd matrix = Eigen::Map<const Eigen::MatrixXd>(gram.data(), order, order);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(matrix);
  for (int k = 0; k < order && solver.eigenvalues()[k] <= share * matrix.trace() / order; ++k) {
    directions.emplace_back(solver.eigenvectors().col(k).begin(),
                            solver.eigenvectors().col(k).end());
  }
  return directions;
}

}  // namespace thetaset
