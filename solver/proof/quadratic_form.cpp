#include "solver/proof/quadratic_form.hpp"

#include <cmath>
#include <numeric>
#include <vector>

#include "support/directed.hpp"

namespace thetaset {

InverseForm estimate_inverse_form(const GraphMatrix& matrix, std::span<const double> b,
                                  double accuracy, double ceiling, const Budget& budget) {
  // What is left is at most rᵀD⁻¹r / λ_min(D⁻¹A), and no useful A has λ_min far under `accuracy`.
  const double least_eigenvalue = 5 * accuracy;
  const auto most_products = static_cast<std::int64_t>(10 / std::sqrt(accuracy));
  const std::size_t n = b.size();
  std::vector<double> residual(b.begin(), b.end());
  std::vector<double> direction(n);
  std::vector<double> product(n);
  double previous_norm = kInfinity;
  InverseForm form;
  for (; form.products < most_products; ++form.products) {
    double norm = 0;
    for (std::size_t i = 0; i < n; ++i) {
      product[i] = residual[i] / matrix.diagonal[i];
      norm += product[i] * residual[i];
    }
    if (norm <= accuracy * least_eigenvalue * form.value) return form;
    const double kept = norm / previous_norm;
    for (std::size_t i = 0; i < n; ++i) direction[i] = product[i] + kept * direction[i];
    previous_norm = norm;

    matrix.multiply(direction, product, budget.threads());
    const double curvature =
        std::transform_reduce(direction.begin(), direction.end(), product.begin(), 0.0);
    const double step = norm / curvature;
    form.value += step * norm;
    if (!(curvature > 0) || form.value >= ceiling || budget.expired()) break;
    for (std::size_t i = 0; i < n; ++i) residual[i] -= step * product[i];
  }
  return {kInfinity, form.products};
}

}  // namespace thetaset
