// The patch bound, as a leaf of a proof.
//
// Take any vertex sets P, the patches, and split each weight w_v into shares s_Pv among the patches
// that hold v. Shares may be negative. A stable set of the graph is stable in each patch, and its
// weight is the sum of its shares, so
//
//     α(G, w) ≤ Σ_P α(P, s_P) + the weights of the vertices that are in no patch.
//
// The shares need not add up: the first patch that holds v also gets what the others leave of w_v.
// So any numbers at all prove some bound, and everything is computed in whole numbers.

#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "checker/patch_diagram.hpp"
#include "checker/steps.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// A PatchCover whose parts are held elsewhere.
struct PatchView {
  const VertexLists& patches;
  std::span<const std::int64_t> shares;
  int exponent;
};

struct PatchCover {
  PatchView view() const { return {patches, shares, exponent}; }

  /// Each in the order of its diagram.
  VertexLists patches;
  /// One for each vertex of each patch, in multiples of 2^exponent units.
  std::vector<std::int64_t> shares;
  int exponent = 0;
};

/// Gives the diagram of the patch with this index, or null if it has none. The result need only
/// stay valid until the next call.
using DiagramSource = std::function<const PatchDiagram*(std::size_t)>;

/// Makes sources that build each diagram from the graph. Both arguments must outlive them.
std::function<DiagramSource()> built_diagrams(const Graph& graph, const VertexLists& patches);

/// The bound on α, rounded down to units, for the positive `weights`. Each thread calls
/// `make_source` once. Gives nothing if the cover is malformed, a diagram is missing, a number is
/// too large to add up safely, or the budget expires.
std::optional<Units> sum_of_patches(std::span<const Units> weights, const PatchView& cover,
                                    const std::function<DiagramSource()>& make_source,
                                    const Budget& budget);

/// The same with diagrams that it builds itself. Trusts nothing in `cover`.
std::optional<Units> check_patches(const Graph& graph, std::span<const Units> weights,
                                   const PatchCover& cover, const Budget& budget = {});

}  // namespace thetaset
