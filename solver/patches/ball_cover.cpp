#include "patches/ball_cover.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "graph/adjacency.hpp"
#include "patches/sweep_order.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// A slice builds about so many nodes, which takes some ten milliseconds.
constexpr std::size_t kNodesPerSlice = 1'000'000;
constexpr std::size_t kLeastBallsPerSlice = 16;
// What is kept of a ball whose diagram is too large. The diagram shrinks by far more.
constexpr double kShrinking = 0.85;
// On a smaller graph, a thread's scratch space is quickly made, and would outweigh the patches.
constexpr Vertex kLeastVerticesToKeepWorkers = 20'000;
// One start for the order for each so many vertices. A good order pays at every later step.
constexpr int kVerticesPerTry = 16;

constexpr double kSecondsPerBuiltNode = 4.5e-8;
constexpr double kSecondsPerArc = 4.5e-8;

}  // namespace

struct BallCover::Worker {
  explicit Worker(const Graph& graph) : builder(graph) {}

  DiagramBuilder builder;
  SweepOrderer orderer;
};

BallCover::BallCover(const Graph& graph, PatchSystem kept, std::vector<Vertex> centres,
                     BallShape shape)
    : graph_(graph),
      shape_(shape),
      system_(std::move(kept)),
      waiting_(std::move(centres)),
      size_(shape.size),
      is_inner_(graph.vertex_count()),
      is_arc_held_(2 * graph.edge_count()),
      grower_(graph) {
  system_.homes.resize(graph.vertex_count(), PatchSystem::kNoHome);
  if (system_.size() == 0) return;
  PatchIndex index(graph);
  for (std::size_t p = 0; p < system_.size(); ++p) mark_edges(system_.patches[p], index);
}

BallCover::~BallCover() = default;

double BallCover::progress() const {
  return pass_ > 0 || waiting_.empty() ? 1 : static_cast<double>(next_) / waiting_.size();
}

bool BallCover::has_open_edge(Vertex v) const {
  const auto offsets = Adjacency::offsets(graph_);
  return std::find(is_arc_held_.begin() + offsets[v], is_arc_held_.begin() + offsets[v + 1], 0) !=
         is_arc_held_.begin() + offsets[v + 1];
}

void BallCover::mark_edges(std::span<const Vertex> patch, PatchIndex& index) {
  const auto offsets = Adjacency::offsets(graph_);
  index.assign(patch);
  for (std::size_t k = 0; k < patch.size(); ++k) {
    index.for_each_neighbor(k, [&](std::size_t, std::size_t i) {
      std::atomic_ref(is_arc_held_[offsets[patch[k]] + i]).store(1, std::memory_order_relaxed);
    });
  }
}

// After the first pass, a ball is there for the open edges at its centre, and must keep those.
std::vector<Vertex> BallCover::core_of(Vertex centre) const {
  std::vector<Vertex> core{centre};
  const auto row = graph_.neighbors(centre);
  const std::int64_t first_arc = Adjacency::offsets(graph_)[centre];
  for (std::size_t i = 0; pass_ > 0 && i < row.size() && std::ssize(core) < size_; ++i) {
    if (is_arc_held_[first_arc + i] == 0) core.push_back(row[i]);
  }
  return core;
}

std::vector<BallCover::Ball> BallCover::place_balls() {
  const std::size_t most = std::max(kLeastBallsPerSlice, kNodesPerSlice / shape_.most_nodes);
  std::vector<Ball> balls;
  for (; next_ < waiting_.size() && balls.size() < most; ++next_) {
    const Vertex centre = waiting_[next_];
    if (is_inner_[centre] != 0 || (pass_ > 0 && !has_open_edge(centre))) continue;
    const std::vector<Vertex>& ball =
        balls.emplace_back(Ball{grower_.grow(core_of(centre), size_)}).vertices;
    const auto inner = static_cast<std::size_t>(std::ceil(shape_.inner_share * ball.size()));
    for (const Vertex v : std::span(ball).first(inner)) is_inner_[v] = 1;
  }
  return balls;
}

void BallCover::compile(Ball& ball, Worker& worker) {
  for (std::span<const Vertex> kept = ball.vertices;; kept = kept.first(kShrinking * kept.size())) {
    const int tries = 1 + static_cast<int>(kept.size()) / kVerticesPerTry;
    const auto order = worker.orderer.order(worker.builder.index(), kept, tries);
    auto diagram = order.empty() ? std::nullopt : worker.builder.build(order, shape_.most_nodes);
    ball.nodes_built += diagram ? diagram->nodes.size() : shape_.most_nodes;
    if (!diagram) continue;
    ball.vertices.assign(order.begin(), order.end());
    ball.diagram = std::make_shared<const PatchDiagram>(std::move(*diagram));
    return mark_edges(ball.vertices, worker.builder.index());
  }
}

void BallCover::start_next_pass() {
  // A ball that was shrunk may have lost a vertex of its inner part, whose edges are then open.
  std::erase_if(waiting_, [&](Vertex v) { return !has_open_edge(v); });
  for (const Vertex v : waiting_) is_inner_[v] = 0;
  next_ = 0;
  ++pass_;
}

double BallCover::advance(const Budget& budget) {
  std::vector<Ball> balls = place_balls();
  const int threads = budget.threads();
  workers_.resize(std::max<std::size_t>(workers_.size(), threads));
  run_tasks(balls.size(), threads, [&](std::size_t k, int worker) {
    if (!workers_[worker]) workers_[worker] = std::make_unique<Worker>(graph_);
    compile(balls[k], *workers_[worker]);
  });
  if (graph_.vertex_count() < kLeastVerticesToKeepWorkers) workers_.clear();
  double work = 0;
  double vertices = 0;
  for (Ball& ball : balls) {
    vertices += static_cast<double>(ball.vertices.size());
    work += kSecondsPerBuiltNode * static_cast<double>(ball.nodes_built);
    system_.add(ball.vertices, std::move(ball.diagram));
  }
  if (!balls.empty()) {
    const double mean_size = vertices / static_cast<double>(balls.size());
    size_ = std::min(shape_.size, static_cast<int>(std::ceil(mean_size / kShrinking)) + 1);
  }
  if (next_ == waiting_.size()) start_next_pass();
  return work + kSecondsPerArc * vertices * (2 * size_of(graph_) / graph_.vertex_count());
}

}  // namespace thetaset
