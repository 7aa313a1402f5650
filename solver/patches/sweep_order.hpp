// Orders a patch so that its diagram is small.
//
// The nodes of a layer differ only in the *front*: the vertices ahead that have a neighbour behind.
// A layer can have a node for each subset of the front, so the order greedily keeps the front
// short.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "checker/patch_diagram.hpp"

namespace thetaset {

/// Orders patches one after the other, on one thread.
class SweepOrderer {
 public:
  /// The best of the sweeps from `tries` starts among the last vertices of `patch`, which should
  /// lie at its rim. Empty if each of them had a front that no diagram could hold.
  std::span<const Vertex> order(PatchIndex& index, std::span<const Vertex> patch, int tries);

 private:
  enum class Place : std::uint8_t { far, near, front, behind };

  // Fills `sweep_`. Returns a guess at the diagram's size, or infinity once that passes `cutoff`.
  double sweep_from(Vertex start, double cutoff);
  Vertex choose_next();
  void leave_untouched(Vertex v);
  std::span<const Vertex> neighbors(Vertex v) const {
    return std::span(heads_).subspan(offsets_[v], offsets_[v + 1] - offsets_[v]);
  }

  // The patch as a graph of its own, on its places.
  std::vector<std::size_t> offsets_;
  std::vector<Vertex> heads_;

  std::vector<Place> places_;
  std::vector<int> costs_;          // Of taking each vertex next.
  std::vector<Vertex> candidates_;  // The front, and the vertices next to it.
  // The front by age, with the step at which each came. It may still list vertices behind.
  std::vector<std::pair<Vertex, int>> arrivals_;
  std::size_t oldest_ = 0;
  int front_size_ = 0;
  std::vector<Vertex> sweep_;
  std::vector<Vertex> best_;
};

}  // namespace thetaset
