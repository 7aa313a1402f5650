// What Algorithm 1 asks of a value function approximation (VFA), so that one implementation serves
// both the SDP's and the clique LP's. Its look-ahead tries a choice on a clone.

#pragma once

#include <memory>
#include <span>

#include "thetaset/graph.hpp"

namespace thetaset {

/// A VFA on a set I of vertices that only shrinks. Vertices outside I may be listed in a removal.
class ShrinkingVfa {
 public:
  virtual ~ShrinkingVfa() = default;

  virtual std::unique_ptr<ShrinkingVfa> clone() const = 0;
  virtual bool contains(Vertex v) const = 0;
  /// V(I)
  virtual double value() const = 0;
  /// V(I) − V(I ∖ removal)
  virtual double loss(std::span<const Vertex> removal) const = 0;
  /// I ← I ∖ removal
  virtual void remove(std::span<const Vertex> removal) = 0;
};

}  // namespace thetaset
