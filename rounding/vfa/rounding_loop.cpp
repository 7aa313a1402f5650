#include "rounding/vfa/rounding_loop.hpp"

#include "graph/stable_set.hpp"

namespace thetaset {

void RoundingLoop::run(double work, const Budget& budget) {
  const double end = vfa_->work() + work;
  while (vfa_->has_free_vertices() && vfa_->work() < end && !budget.expired()) {
    const std::vector<Vertex> picks = vfa_->pick(budget);
    picked_.insert(picked_.end(), picks.begin(), picks.end());
  }
}

RoundedSet RoundingLoop::result() const {
  return {make_maximal(graph_, extend_greedily(graph_, picked_, vfa_->ranking())), vfa_->work()};
}

}  // namespace thetaset
