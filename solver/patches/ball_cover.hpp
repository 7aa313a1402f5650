// Chooses the patches: overlapping balls.
//
// A patch knows nothing of the edges that leave it, so it judges a vertex well only if that lies
// deep inside it. The first pass therefore places balls until each vertex lies in the inner part of
// one. Later passes add a ball at each edge that no patch holds yet, which hubs and dense spots
// need.

#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "patches/ball_grower.hpp"
#include "patches/patch_system.hpp"
#include "support/budget.hpp"

namespace thetaset {

struct BallShape {
  /// The vertices of a ball. One whose diagram has more than `most_nodes` is shrunk until it fits.
  int size = 0;
  std::size_t most_nodes = 0;
  /// The share of a ball's vertices, nearest its centre first, that form its inner part.
  double inner_share = 0;
};

/// Adds balls to a system of patches, in slices. The result does not depend on the threads.
class BallCover {
 public:
  /// Covers `centres`, and every edge at them. `kept` are patches that stay, which hold all the
  /// other vertices and edges. The graph must outlive it.
  BallCover(const Graph& graph, PatchSystem kept, std::vector<Vertex> centres, BallShape shape);
  ~BallCover();

  /// Adds a few hundred balls, and returns the work done. Needs !is_complete().
  double advance(const Budget& budget);
  bool is_complete() const { return waiting_.empty(); }

  /// The share of the first pass that is done.
  double progress() const;
  const PatchSystem& system() const { return system_; }
  PatchSystem take() && { return std::move(system_); }

 private:
  struct Worker;
  struct Ball {
    std::vector<Vertex> vertices;  // Nearest first, and then in the order of the diagram.
    std::shared_ptr<const PatchDiagram> diagram;
    std::size_t nodes_built = 0;
  };

  std::vector<Ball> place_balls();
  std::vector<Vertex> core_of(Vertex centre) const;
  void compile(Ball& ball, Worker& worker);
  void mark_edges(std::span<const Vertex> patch, PatchIndex& index);
  bool has_open_edge(Vertex v) const;
  void start_next_pass();

  const Graph& graph_;
  BallShape shape_;
  PatchSystem system_;
  std::vector<std::unique_ptr<Worker>> workers_;

  std::vector<Vertex> waiting_;  // The possible centres of this pass.
  std::size_t next_ = 0;
  int pass_ = 0;
  int size_ = 0;  // Of the next balls; less than the shape's where those keep shrinking.
  std::vector<char> is_inner_;  // In a ball of this pass.
  std::vector<char> is_arc_held_;
  BallGrower grower_;
};

}  // namespace thetaset
