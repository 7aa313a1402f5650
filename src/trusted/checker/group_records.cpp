#include "checker/group_records.hpp"

#include <deque>
#include <memory>
#include <numeric>
#include <tuple>

#include "checker/group_node.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace group_check {
namespace {

// On several threads, subtrees are put off until they are small or lie this deep.
constexpr std::size_t kSubtreesPerThread = 16;
constexpr std::size_t kDeepestSubtree = 10;
constexpr int kNodesBetweenPolls = 16;

// A node whose records are still to be checked.
template <typename Weight>
struct Subtree {
  std::shared_ptr<const Matrix<Weight>> graph;
  std::vector<Word> candidates;
  Weight chosen;
  std::span<const std::uint8_t> records;
};

// Reads past the records of one node and all those below it, and returns them.
std::span<const std::uint8_t> skip_subtree(RecordReader& reader) {
  RecordReader ahead = reader;
  for (Units nodes = 1; nodes > 0; --nodes) {
    require(nodes <= Units{ahead.bytes_left()});
    const Units head = ahead.number();
    nodes += head == kReorderHead ? 1 : head - 1;
    ahead.bytes(ahead.number());
  }
  return reader.bytes(reader.bytes_left() - ahead.bytes_left());
}

template <typename Weight>
std::vector<Word> all_vertices_of(const Matrix<Weight>& graph) {
  std::vector<Word> all(graph.words);
  for (Vertex v = 0; v < graph.count; ++v) all[v >> 6] |= mask_of(v);
  return all;
}

// The graph of the candidates, in the order in which the record lists them.
template <typename Weight>
Matrix<Weight> reordered(const Matrix<Weight>& graph, const std::vector<Word>& candidates,
                         RecordReader record) {
  std::vector<Word> unlisted = candidates;
  std::vector<Vertex> order;
  std::vector<Vertex> places(graph.count);
  while (record.bytes_left() > 0) {
    const Units number = record.number();
    const auto v = static_cast<Vertex>(number);
    require(number < graph.count && holds(unlisted.data(), v));
    unlisted[v >> 6] &= ~mask_of(v);
    places[v] = static_cast<Vertex>(order.size());
    order.push_back(v);
  }
  Matrix<Weight> result(static_cast<Vertex>(order.size()));
  require(std::ranges::count(unlisted, 0) == graph.words && may_reorder(result.count, graph.count));
  for (Vertex k = 0; k < result.count; ++k) {
    result.weights[k] = graph.weights[order[k]];
    Word* const column = &result.rows[k >> 6];
    const int stride = result.words;
    for (int i = 0; i < graph.words; ++i) {
      for (Word bits = graph.row(order[k])[i] & candidates[i]; bits != 0; bits &= bits - 1) {
        column[places[64 * i + std::countr_zero(bits)] * stride] |= mask_of(k);
      }
    }
  }
  return result;
}

// The bound of a tree is the largest, over its nodes, of the chosen weight plus the cliques'.
template <typename Weight>
class RecordWalk {
 public:
  using SharedMatrix = std::shared_ptr<const Matrix<Weight>>;

  // Subtrees of at most `small_bytes` are left to the caller; with 0, none is.
  RecordWalk(const Subtree<Weight>& top, std::size_t small_bytes, const Budget& budget)
      : reader_(top.records), small_bytes_(small_bytes), budget_(budget) {
    levels_.push_back({top.candidates});
    visit(top.graph, top.chosen, 0);
    require(reader_.bytes_left() == 0);
  }

  Weight bound() const { return bound_; }
  const std::vector<Subtree<Weight>>& put_off() const { return put_off_; }

 private:
  struct Level {
    std::vector<Word> candidates;
    std::vector<Vertex> branches;
  };

  // Each call below this one has fewer candidates, or a smaller matrix.
  void visit(const SharedMatrix& graph, Weight chosen, std::size_t depth) {
    require(nodes_++ % kNodesBetweenPolls != 0 || !budget_.expired());
    Level& level = levels_[depth];
    const Units head = reader_.number();
    const RecordReader record(reader_.bytes(reader_.number()));
    if (head == kReorderHead) {
      const SharedMatrix smaller =
          std::make_shared<Matrix<Weight>>(reordered(*graph, level.candidates, record));
      level.candidates = all_vertices_of(*smaller);
      return visit(smaller, chosen, depth);
    }
    level.branches.clear();
    bound_ = std::max(bound_, chosen + bound_node(*graph, level, record));
    require(std::ssize(level.branches) == head - 1);
    if (levels_.size() == depth + 1) levels_.emplace_back();
    for (auto v = level.branches.rbegin(); v != level.branches.rend(); ++v) {
      level.candidates[*v >> 6] &= ~mask_of(*v);
      std::vector<Word>& child = levels_[depth + 1].candidates = level.candidates;
      for (int i = 0; i < graph->words; ++i) child[i] &= ~graph->row(*v)[i];
      const Weight weight = chosen + graph->weights[*v];
      if (!puts_off(graph, weight, depth + 1)) visit(graph, weight, depth + 1);
    }
  }

  bool puts_off(const SharedMatrix& graph, Weight chosen, std::size_t depth) {
    if (small_bytes_ == 0) return false;
    RecordReader ahead = reader_;
    const auto records = skip_subtree(ahead);
    if (records.size() > small_bytes_ && depth < kDeepestSubtree) return false;
    put_off_.push_back({graph, levels_[depth].candidates, chosen, records});
    reader_ = ahead;
    return true;
  }

  template <std::size_t kIndex = 0>
  Weight bound_node(const Matrix<Weight>& graph, Level& level, RecordReader record) {
    if constexpr (kIndex + 1 < kWidths.size()) {
      if (graph.words != kWidths[kIndex]) return bound_node<kIndex + 1>(graph, level, record);
    }
    return std::get<NodeCheck<Weight, kWidths[kIndex]>>(checks_).bound(
        graph, level.candidates.data(), record, level.branches);
  }

  RecordReader reader_;
  std::size_t small_bytes_;
  const Budget& budget_;
  std::deque<Level> levels_;
  std::tuple<NodeCheck<Weight, 1>, NodeCheck<Weight, 2>, NodeCheck<Weight, 3>, NodeCheck<Weight, 4>,
             NodeCheck<Weight, 16>, NodeCheck<Weight, 64>>
      checks_;
  std::vector<Subtree<Weight>> put_off_;
  std::uint64_t nodes_ = 0;
  Weight bound_ = 0;
};

template <typename Weight>
Units bound_by_records(const Graph& graph, std::span<const Units> weights, Units step,
                       std::span<const std::uint8_t> records, const Budget& budget) {
  const auto matrix = std::make_shared<Matrix<Weight>>(graph.vertex_count());
  for (Vertex u = 0; u < matrix->count; ++u) {
    require(weights[u] > 0);
    matrix->weights[u] = static_cast<Weight>(weights[u] / step);
    for (const Vertex v : graph.neighbors(u))
      matrix->rows[u * matrix->words + v / 64] |= mask_of(v);
  }
  const int threads = budget.threads();
  const std::size_t small_bytes = threads > 1 ? records.size() / kSubtreesPerThread / threads : 0;
  const RecordWalk<Weight> top({matrix, all_vertices_of(*matrix), 0, records}, small_bytes, budget);
  std::vector<Weight> bounds(top.put_off().size());
  run_tasks(bounds.size(), threads, [&](std::size_t k) {
    bounds[k] = RecordWalk<Weight>(top.put_off()[k], 0, budget).bound();
  });
  bounds.push_back(top.bound());
  return step * std::ranges::max(bounds);
}

}  // namespace
}  // namespace group_check

// No sum in the check exceeds the sum of the weights, since each amount uses up as much of one.
std::optional<Units> check_records(const Graph& graph, std::span<const Units> weights,
                                   std::span<const std::uint8_t> records, const Budget& budget) {
  using group_check::bound_by_records;
  const Units step = granularity(weights);
  const Units sum = std::accumulate(weights.begin(), weights.end(), Units{0});
  try {
    return sum / step <= INT64_MAX
               ? bound_by_records<std::int64_t>(graph, weights, step, records, budget)
               : bound_by_records<Units>(graph, weights, step, records, budget);
  } catch (const group_check::MalformedRecord&) {
    return std::nullopt;
  }
}

}  // namespace thetaset
