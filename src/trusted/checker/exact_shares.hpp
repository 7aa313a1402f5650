// The shares of a patch cover as exact integers that add up to the weights, and the sum of the
// patches' longest paths under them. The checks of patch_cover.hpp and settlement.hpp both rest on
// this.

#pragma once

#include "checker/patch_cover.hpp"

namespace thetaset {

/// It counts in the finer of the shares' unit and the weights'.
class ExactShares {
 public:
  /// Is told the index of a patch, its diagram, its shares, and what longest_path() has left.
  using PatchVisitor = std::function<void(std::size_t, const PatchDiagram&, std::span<const Units>,
                                          std::span<const Units>)>;

  /// Nothing if the cover names a vertex that has no weight, has too many or too few shares, or has
  /// numbers too large to add up safely. What it views must outlive the result.
  static std::optional<ExactShares> of(std::span<const Units> weights, const PatchView& cover);

  /// Nothing if a diagram is missing or the budget expires. `visit` may be empty, and is called
  /// from all threads.
  std::optional<Units> sum_of_paths(const std::function<DiagramSource()>& make_source,
                                    const PatchVisitor& visit, const Budget& budget) const;

  /// Adds the vertices that are in no patch, and rounds down to the weights' unit.
  Units bound_from(Units sum_of_paths) const { return (sum_of_paths + outside_) >> weight_shift_; }

 private:
  explicit ExactShares(const PatchView& cover)
      : cover_(cover),
        share_shift_(std::max(cover.exponent, 0)),
        weight_shift_(std::max(-cover.exponent, 0)) {}

  bool fits(std::span<const Units> weights) const;
  void balance(std::span<const Units> weights);
  void read_patch(std::size_t p, std::vector<Units>& shares) const;

  PatchView cover_;
  int share_shift_;
  int weight_shift_;
  std::vector<Units> left_;     // What the stated shares leave of each weight.
  std::vector<bool> is_first_;  // Whether a share is the first of its vertex.
  Units outside_ = 0;           // The weight of the vertices in no patch.
};

}  // namespace thetaset
