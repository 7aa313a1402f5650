// All the optimal sets of a graph that is too large for the search and too wide for tables, but
// that solve() can prove, by Lawler's partition.
//
// Let s_1, ..., s_k be an optimal set. Each other one lacks a first s_i. It then holds s_1, ...,
// s_(i−1), and an optimal set of what these leave, without s_i. One solve() tells whether that part
// holds an optimal set, and gives one, by which the part is divided in turn. So a set costs at most
// k solves. They go from i = k down, where little is left to solve.

#pragma once

#include <optional>
#include <vector>

#include "graph/weights.hpp"
#include "rounding/perfect/optimal_set_source.hpp"

namespace thetaset {

class RepeatedSolves final : public OptimalSetSource {
 public:
  /// The weights must be whole numbers of the graph's WeightUnit.
  explicit RepeatedSolves(Graph graph);

  /// Throws ResourceError if solve() ends by itself without the proof that is needed.
  std::optional<std::vector<Vertex>> next(const Budget& budget) override;
  bool finished() const override { return has_started_ && parts_.empty(); }
  void rewind() override;

 private:
  // A part of the partition. Its sets hold all that the parts above it still hold.
  struct Part {
    // What it still holds of the optimal set that was found in it.
    std::vector<Vertex> held;
    // The weight of the rest of that set.
    Units released = 0;
    // The vertex by which it differs from the part above; −1 for the whole.
    Vertex barred = -1;
  };

  void add_blocks(Vertex v, int change);
  std::optional<std::vector<Vertex>> solve_free_vertices(std::optional<Units> needed,
                                                         const Budget& budget) const;
  std::vector<Vertex> enter(Part part);

  Graph graph_;
  WeightUnit unit_;
  std::vector<Units> weights_;
  bool has_started_ = false;
  std::vector<Part> parts_;  // From the whole down to the present one.
  std::vector<int> blocks_;  // The reasons why each vertex is not free.
};

}  // namespace thetaset
