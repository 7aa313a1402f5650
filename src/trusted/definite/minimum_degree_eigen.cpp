#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>

#include "definite/minimum_degree.hpp"

namespace thetaset {

std::vector<Vertex> minimum_degree_order(std::span<const std::int64_t> offsets,
                                         std::span<const Vertex> heads) {
  const auto n = std::ssize(offsets) - 1;
  Eigen::SparseMatrix<float, Eigen::ColMajor, std::int64_t> lower(n, n);
  lower.reserve(n + std::ssize(heads) / 2);
  for (Eigen::Index column = 0; column < n; ++column) {
    lower.startVec(column);
    lower.insertBack(column, column) = 1;  // Eigen takes a column without one for dense.
    for (auto arc = offsets[column]; arc < offsets[column + 1]; ++arc) {
      if (heads[arc] > column) lower.insertBack(heads[arc], column) = 1;
    }
  }
  lower.finalize();
  Eigen::AMDOrdering<std::int64_t>::PermutationType order;
  Eigen::AMDOrdering<std::int64_t>()(lower.selfadjointView<Eigen::Lower>(), order);
  return {order.indices().begin(), order.indices().end()};
}

}  // namespace thetaset
