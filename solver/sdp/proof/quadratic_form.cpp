#include "solver/sdp/proof/quadratic_form.hpp"

#include <cmath>
#include <utility>
#include <vector>

#include "arithmetic/directed.hpp"
#include "arithmetic/dot_product.hpp"

namespace thetaset {

InverseForm estimate_inverse_form(const GraphMatrix& matrix, std::span<const double> b,
                                  double accuracy, double ceiling, const Budget& budget) {
  // What is left is at most rᵀD⁻¹r / λ_min(D⁻¹A), and no useful A has λ_min far under `accuracy`.
  const double least_eigenvalue = 5 * accuracy;
  const auto most_products = static_cast<std::int64_t>(10 / std::sqrt(accuracy));
  const Graph& graph = *matrix.graph;
  std::vector<double> residual(b.begin(), b.end());
  std::vector<double> direction(b.size());
  std::vector<double> product(b.size());
  double previous_norm = kInfinity;
  double step = 0;
  InverseForm form;
  for (; form.products < most_products; ++form.products) {
    const double norm = sum_over_blocks(graph, budget.threads(), [&, step](RowBlock block) {
      for (Vertex v = block.begin; v < block.end; ++v) {
        residual[v] -= step * product[v];
        product[v] = residual[v] / matrix.diagonal[v];
      }
      return dot_product(block.of(product), block.of(residual));
    });
    if (norm <= accuracy * least_eigenvalue * form.value) return form;
    const double kept = norm / std::exchange(previous_norm, norm);
    for_each_row(graph, budget.threads(),
                 [&, kept](Vertex v) { direction[v] = product[v] + kept * direction[v]; });

    const double curvature = sum_over_blocks(graph, budget.threads(), [&](RowBlock block) {
      matrix.multiply_rows(block, direction, [&](Vertex v, double row) { product[v] = row; });
      return dot_product(block.of(direction), block.of(product));
    });
    step = norm / curvature;
    form.value += step * norm;
    if (!(curvature > 0) || form.value >= ceiling || budget.expired()) break;
  }
  return {kInfinity, form.products};
}

}  // namespace thetaset
