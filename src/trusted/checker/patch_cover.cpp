#include "checker/patch_cover.hpp"

#include "checker/exact_shares.hpp"

namespace thetaset {

std::function<DiagramSource()> built_diagrams(const Graph& graph, const VertexLists& patches) {
  return [&]() -> DiagramSource {
    return [&patches, builder = DiagramBuilder(graph),
            diagram = std::optional<PatchDiagram>()](std::size_t p) mutable {
      diagram = builder.build(patches[p]);
      return diagram ? &*diagram : nullptr;
    };
  };
}

std::optional<Units> sum_of_patches(std::span<const Units> weights, const PatchView& cover,
                                    const std::function<DiagramSource()>& make_source,
                                    const Budget& budget) {
  const auto exact = ExactShares::of(weights, cover);
  const auto sum = exact ? exact->sum_of_paths(make_source, {}, budget) : std::nullopt;
  if (!sum) return std::nullopt;
  return exact->bound_from(*sum);
}

std::optional<Units> check_patches(const Graph& graph, std::span<const Units> weights,
                                   const PatchCover& cover, const Budget& budget) {
  return sum_of_patches(weights, cover.view(), built_diagrams(graph, cover.patches), budget);
}

}  // namespace thetaset
