#include <amd.h>

#include <new>

#include "definite/minimum_degree.hpp"

namespace thetaset {
namespace {

template <typename Index, typename Amd>
std::vector<Vertex> order_with(Amd amd, std::span<const std::int64_t> offsets, const Index* heads) {
  const std::vector<Index> starts(offsets.begin(), offsets.end());
  std::vector<Index> order(offsets.size() - 1);
  // With valid arguments, only memory can make the call fail.
  if (amd(static_cast<Index>(order.size()), starts.data(), heads, order.data(), nullptr, nullptr) <
      AMD_OK) {
    throw std::bad_alloc();
  }
  return {order.begin(), order.end()};
}

}  // namespace

std::vector<Vertex> minimum_degree_order(std::span<const std::int64_t> offsets,
                                         std::span<const Vertex> heads) {
  // Both give the same order. The narrow one is quicker, but must be able to index its workspace.
  if (2 * heads.size() + 8 * offsets.size() < INT32_MAX) {
    return order_with(amd_order, offsets, heads.data());
  }
  const std::vector<SuiteSparse_long> wide_heads(heads.begin(), heads.end());
  return order_with(amd_l_order, offsets, wide_heads.data());
}

}  // namespace thetaset
