// Evaluates a VFA from a dense inverse: for small or dense graphs, and as the tests' oracle.
//
// Removing the vertices R from I forces their entries of y to zero. The least that this can cost is
//
//   V(I) − V(I ∖ R) = y_Rᵀ ([A_I⁻¹]_RR)⁻¹ y_R,
//
// which needs only a block of order |R|. So one inverse scores every candidate. After a removal,
// the new inverse is a Schur complement of the old one, and costs |I|²|R| in place of |I|³.

#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "rounding/vfa/vfa_system.hpp"

namespace thetaset {

/// V(I) and its losses, for a set I that starts as all vertices and shrinks. It holds the dense
/// inverse of A_I, and downdates it at each removal. Copies are independent, and cost 8|I|² bytes.
/// The values are exact but for rounding errors, and so are no proved bounds.
///
/// A removal lists distinct vertices; those outside I are ignored. Every call keeps to one thread,
/// and threads may share the const ones.
class ExactEvaluator {
 public:
  /// If rounding errors keep A from factorising, its diagonal is raised until it does.
  explicit ExactEvaluator(VfaSystem system);

  /// V(I)
  double value() const;
  /// V(I) − V(I ∖ removal)
  double loss(std::span<const Vertex> removal) const;
  /// I ← I ∖ removal
  void remove(std::span<const Vertex> removal);

  /// I, in increasing order.
  std::span<const Vertex> remaining() const { return remaining_; }
  bool contains(Vertex v) const { return row_of_[v] >= 0; }
  /// y_v for v in I: near 1 if the VFA counts on v, and near 0 if it does without.
  double solution(Vertex v) const { return solution_[row_of_[v]]; }
  /// The y of I ∖ removal, for every vertex of the graph; 0 outside that set.
  std::vector<double> solution_without(std::span<const Vertex> removal) const;

 private:
  std::vector<Vertex> rows_of(std::span<const Vertex> vertices) const;
  std::vector<Vertex> other_rows(std::span<const Vertex> rows) const;
  std::optional<std::vector<double>> factor_of_inverse(std::span<const Vertex> rows) const;
  void downdate(std::span<const Vertex> rows, std::span<const Vertex> kept,
                std::span<const double> factor);
  void invert();

  std::shared_ptr<const VfaSystem> system_;
  std::vector<Vertex> remaining_;
  std::vector<Vertex> row_of_;    // The position in remaining_, or −1.
  std::vector<double> inverse_;   // The lower triangle of A_I⁻¹, by columns of length |I|.
  std::vector<double> solution_;  // y, by rows.
  double value_ = 0;
};

}  // namespace thetaset
