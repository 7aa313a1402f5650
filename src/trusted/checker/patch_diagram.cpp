#include "checker/patch_diagram.hpp"

#include <bit>

namespace thetaset {
namespace {

// An arc leads at most kPatchWindow layers ahead, so a ring of this many lists holds all open arcs.
constexpr std::size_t kRingSize = 2 * kPatchWindow;

int trailing_ones(__uint128_t bits) {
  const auto low = static_cast<std::uint64_t>(bits);
  return low != UINT64_MAX ? std::countr_one(low)
                           : 64 + std::countr_one(static_cast<std::uint64_t>(bits >> 64));
}

// Its high bits are well mixed.
std::uint64_t multiplicative_hash(__uint128_t bits) {
  const auto high = static_cast<std::uint64_t>(bits >> 64);
  return (static_cast<std::uint64_t>(bits) ^ (high * 0xbf58476d1ce4e5b9)) * 0x9e3779b97f4a7c15;
}

}  // namespace

bool PatchIndex::assign(std::span<const Vertex> patch) {
  for (const Vertex v : patch_) places_[v] = kOutside;
  patch_.clear();
  for (const Vertex v : patch) {
    if (v < 0 || v >= graph_.vertex_count() || places_[v] != kOutside) return false;
    places_[v] = static_cast<Vertex>(patch_.size());
    patch_.push_back(v);
  }
  return true;
}

bool DiagramBuilder::find_later_neighbors(std::span<const Vertex> patch) {
  if (!index_.assign(patch)) return false;
  later_neighbors_.assign(patch.size(), 0);
  bool fits = true;
  for (std::size_t k = 0; k < patch.size(); ++k) {
    index_.for_each_neighbor(k, [&](std::size_t j, std::size_t) {
      if (j >= k + kPatchWindow) fits = false;
      if (j > k && fits) later_neighbors_[k] |= Blocked{1} << (j - k);
    });
  }
  return fits;
}

// The vertex of `layer` is decided. The arc leads to the layer of the next one that is not blocked.
inline void DiagramBuilder::open_arc(std::size_t layer, Blocked blocked, std::uint32_t arc) {
  blocked >>= 1;
  const int passed = trailing_ones(blocked);
  open_arcs_[(layer + 1 + passed) % kRingSize].push_back({blocked >> passed, arc});
}

// Makes one node for each distinct head, and points the arcs at them.
bool DiagramBuilder::close_arcs_into(std::size_t layer) {
  std::vector<OpenArc>& arcs = open_arcs_[layer % kRingSize];
  const int table_bits = std::bit_width(arcs.size()) + 1;
  table_.assign(std::size_t{1} << table_bits, 0);
  layer_.clear();
  for (const OpenArc& open : arcs) {
    const Blocked head = open.head;
    std::size_t slot = multiplicative_hash(head) >> (64 - table_bits);
    while (table_[slot] != 0 && layer_[table_[slot] - 1] != head) {
      slot = (slot + 1) & (table_.size() - 1);
    }
    if (table_[slot] == 0) {
      layer_.push_back(head);
      table_[slot] = layer_.size();
    }
    const std::size_t tail = open.arc / 2;
    const std::size_t distance = nodes_.size() + table_[slot] - 1 - tail;
    if (distance > UINT16_MAX) return false;
    (open.arc % 2 == 0 ? nodes_[tail].skip : nodes_[tail].take) = distance;
  }
  arcs.clear();
  return true;
}

std::optional<PatchDiagram> DiagramBuilder::build(std::span<const Vertex> patch,
                                                  std::size_t most_nodes) {
  if (!find_later_neighbors(patch)) return std::nullopt;
  open_arcs_.resize(kRingSize);
  for (auto& arcs : open_arcs_) arcs.clear();
  nodes_.clear();
  layer_.assign(1, 0);

  PatchDiagram diagram;
  diagram.layer_starts.reserve(patch.size() + 1);
  for (std::size_t k = 0; k < patch.size(); ++k) {
    if (nodes_.size() + layer_.size() > most_nodes) return std::nullopt;
    diagram.layer_starts.push_back(nodes_.size());
    auto arc = static_cast<std::uint32_t>(2 * nodes_.size());
    for (const Blocked blocked : layer_) {
      open_arc(k, blocked, arc++);
      open_arc(k, blocked | later_neighbors_[k], arc++);
    }
    nodes_.resize(nodes_.size() + layer_.size());
    // No vertex lies beyond the last, so all arcs into the layer after it share one head, ∅.
    if (!close_arcs_into(k + 1)) return std::nullopt;
  }
  diagram.layer_starts.push_back(nodes_.size());
  diagram.nodes = nodes_;
  return diagram;
}

}  // namespace thetaset
