#include "solver/search/group_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/threads.hpp"

namespace thetaset {
namespace {

// A thread whose task ends early in a round then finds another.
constexpr int kTasksPerThread = 4;

// The sample holds this many vertices at each depth, in nodes of the whole graph's size.
constexpr int kSampledVertices = 8000;
constexpr int kFewestSampledNodes = 2;
constexpr int kMostSampledNodes = 32;
// The sample ends at a depth with this many nodes: no run could visit them.
constexpr double kHopelessLevel = 1e13;
// So is one whose sample alone takes this work, a twentieth of a nominal second.
constexpr std::int64_t kMostSamplingWork = 25'000'000;

// Some of the open nodes at one depth, each of which stands for `multiplicity` of them.
struct LevelSample {
  std::vector<OpenNode> nodes;
  double multiplicity = 1;
};

// Opens `most` of the sample's branches, evenly spaced from a random start. This is Knuth's
// estimator, with far less variance than as many separate paths have.
LevelSample sample_children(LevelSample parents, int most, Units best, NodeOpener& opener,
                            Random& random) {
  double branches = 0;
  for (const OpenNode& node : parents.nodes) branches += node.branches.size();
  const double spacing = std::max(branches / most, 1.0);
  LevelSample children{.multiplicity = parents.multiplicity * spacing};
  double to_skip = spacing * random.uniform();
  for (OpenNode& parent : parents.nodes) {
    for (; !parent.branches.empty(); --to_skip) {
      const Vertex v = parent.take_branch();
      if (to_skip >= 1) continue;
      to_skip += spacing;
      opener.open_child(parent, v, best, children.nodes.emplace_back(), nullptr);
    }
  }
  return children;
}

}  // namespace

GroupSearch::GroupSearch(const SearchGraph& graph, bool keeps_proof)
    : graph_(graph), keeps_proof_(keeps_proof), pieces_(1) {}

void GroupSearch::offer(std::span<const Vertex> set) {
  const Units weight = sum_over(graph_.weights, set);
  if (weight > best_.weight) best_ = {weight, {set.begin(), set.end()}};
}

void GroupSearch::start() {
  has_started_ = true;
  NodeOpener opener;
  OpenNode root = opener.open_root(graph_, best_.weight, keeps_proof_ ? &pieces_.front() : nullptr);
  if (!root.branches.empty()) tasks_.push_back({{std::move(root), {}}, pieces_.begin()});
  proof_bytes_ = pieces_.front().size();
  work_ += opener.work();
}

void GroupSearch::divide_into(std::size_t count) {
  const auto size_of_task = [](const Task& task) { return task.search.size_to_split(); };
  while (tasks_.size() < count) {
    Task& largest = *std::ranges::max_element(tasks_, {}, size_of_task);
    if (size_of_task(largest) == 0) return;
    Task part{largest.search.split(), pieces_.emplace(std::next(largest.piece))};
    tasks_.push_back(std::move(part));
  }
}

void GroupSearch::run_round(std::int64_t work, int threads) {
  if (!has_started_) start();
  if (tasks_.empty()) return;
  if (threads > 1) divide_into(kTasksPerThread * threads);
  const std::int64_t busy_threads = std::min<std::int64_t>(threads, std::ssize(tasks_));
  const std::int64_t work_per_task = 1 + work * busy_threads / std::ssize(tasks_);
  for (const Task& task : tasks_) proof_bytes_ -= task.piece->size();
  run_tasks(tasks_.size(), threads, [&](std::size_t k) {
    Task& task = tasks_[k];
    task.best.weight = best_.weight;
    // Pieces lie close together, so each grows on its thread's stack.
    ProofBytes piece = std::move(*task.piece);
    task.work = task.search.run(work_per_task, task.best, keeps_proof_ ? &piece : nullptr);
    *task.piece = std::move(piece);
  });
  std::int64_t total = 0;
  for (const Task& task : tasks_) {
    if (task.best.weight > best_.weight) best_ = task.best;
    proof_bytes_ += task.piece->size();
    total += task.work;
  }
  work_ += total / busy_threads;
  std::erase_if(tasks_, [](const Task& task) { return task.search.complete(); });
}

double GroupSearch::sample_work_left(Random& random, std::int64_t& work_spent) const {
  NodeOpener opener;
  LevelSample level;
  if (!has_started_) level.nodes.push_back(opener.open_root(graph_, best_.weight, nullptr));
  for (const Task& task : tasks_) {
    const auto path = task.search.path();
    level.nodes.insert(level.nodes.end(), path.begin(), path.end());
  }
  const int most =
      std::clamp(kSampledVertices / graph_.count, kFewestSampledNodes, kMostSampledNodes);
  double total = opener.work();
  while (!level.nodes.empty() && level.multiplicity < kHopelessLevel) {
    const std::int64_t before = opener.work();
    level = sample_children(std::move(level), most, best_.weight, opener, random);
    total += level.multiplicity * (opener.work() - before);
    if (opener.work() > kMostSamplingWork)
      level.multiplicity = total = kHopelessLevel * kMostSamplingWork;
  }
  work_spent += opener.work();
  return total;
}

void GroupSearch::drop_proof() {
  keeps_proof_ = false;
  for (ProofBytes& piece : pieces_) piece = ProofBytes();
  proof_bytes_ = 0;
}

ProofBytes GroupSearch::take_proof() {
  ProofBytes proof = std::move(pieces_.front());
  proof.reserve(proof_bytes_);
  for (auto piece = std::next(pieces_.begin()); piece != pieces_.end(); ++piece) {
    proof.insert(proof.end(), piece->begin(), piece->end());
    *piece = ProofBytes();
  }
  drop_proof();
  return proof;
}

}  // namespace thetaset
