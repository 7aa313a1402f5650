#include "rounding/perfect/clique_vfa.hpp"

#include <vector>

namespace thetaset {
namespace {

class CliqueVfa final : public ShrinkingVfa {
 public:
  CliqueVfa(const CliqueLpSolution& solution, std::span<const Vertex> vertices)
      : mu_(solution.mu), remains_(vertices.size(), true), members_left_(mu_.size()) {
    std::vector<Vertex> position(solution.x.size(), -1);
    for (Vertex i = 0; i < std::ssize(vertices); ++i) position[vertices[i]] = i;
    std::vector<std::vector<int>> cliques_of(vertices.size());
    for (int c = 0; c < std::ssize(mu_); ++c) {
      for (const Vertex v : solution.cliques[c]) {
        if (position[v] < 0) continue;
        cliques_of[position[v]].push_back(c);
        if (members_left_[c]++ == 0) value_ += mu_[c];
      }
    }
    cliques_of_ = std::make_shared<const std::vector<std::vector<int>>>(std::move(cliques_of));
  }

  std::unique_ptr<ShrinkingVfa> clone() const override {
    return std::make_unique<CliqueVfa>(*this);
  }
  bool contains(Vertex v) const override { return remains_[v]; }
  double value() const override { return value_; }

  double loss(std::span<const Vertex> removal) const override {
    std::vector<Vertex> members_left = members_left_;
    return count_out(removal, members_left);
  }

  void remove(std::span<const Vertex> removal) override {
    value_ -= count_out(removal, members_left_);
    for (const Vertex v : removal) remains_[v] = false;
  }

 private:
  // Returns the μ of the cliques that lose their last member.
  double count_out(std::span<const Vertex> removal, std::vector<Vertex>& members_left) const {
    double lost = 0;
    for (const Vertex v : removal) {
      if (!remains_[v]) continue;
      for (const int c : (*cliques_of_)[v]) {
        if (--members_left[c] == 0) lost += mu_[c];
      }
    }
    return lost;
  }

  std::span<const double> mu_;
  std::shared_ptr<const std::vector<std::vector<int>>> cliques_of_;
  std::vector<bool> remains_;
  std::vector<Vertex> members_left_;
  double value_ = 0;
};

}  // namespace

std::unique_ptr<ShrinkingVfa> make_clique_vfa(const CliqueLpSolution& solution,
                                              std::span<const Vertex> vertices) {
  return std::make_unique<CliqueVfa>(solution, vertices);
}

}  // namespace thetaset
