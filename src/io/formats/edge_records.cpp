#include "io/formats/edge_records.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <iterator>
#include <numeric>
#include <span>
#include <utility>

#include "graph/row_builder.hpp"
#include "io/text/words.hpp"
#include "support/large_vector.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::io {
namespace {

// The work on so many edges takes about as long as a fetch from memory.
constexpr std::size_t kLookAhead = 16;

// Below this many edges, threads would lose more to each other's counters than they gain.
constexpr std::int64_t kLeastSharedEdges = 1 << 18;

// The ends of the rows of a graph, which threads count up and then fill downwards.
class RowEnds {
 public:
  RowEnds(Vertex vertex_count, int threads)
      : offsets_(large_vector<std::int64_t>(std::size_t{1} + vertex_count, threads)),
        threads_(threads) {}

  void count(Vertex v) { add(v, 1); }
  std::vector<Vertex> make_room() {
    std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
    return large_vector<Vertex>(offsets_.back(), threads_);
  }
  std::int64_t take_place(Vertex v) { return add(v, -1); }

  void prefetch_end(Vertex v) { __builtin_prefetch(&offsets_[v], 1); }
  void prefetch_place(Vertex v, const Vertex* heads) {
    __builtin_prefetch(heads + std::atomic_ref(offsets_[v]).load(std::memory_order_relaxed), 1);
  }

  // Once the rows are full, each offset is at the start of its row.
  std::vector<std::int64_t> sort_rows(std::vector<Vertex>& heads) && {
    for_each_range(std::ssize(offsets_) - 1, kRowsPerPiece, threads_, [&](ItemRange rows) {
      for (auto v = rows.begin; v < rows.end; ++v) {
        const auto row = std::span(heads).first(offsets_[v + 1]).subspan(offsets_[v]);
        if (!std::ranges::is_sorted(row)) std::ranges::sort(row);
      }
    });
    return std::move(offsets_);
  }

 private:
  std::int64_t add(Vertex v, int change) {
    if (threads_ == 1) return offsets_[v] += change;
    return std::atomic_ref(offsets_[v]).fetch_add(change, std::memory_order_relaxed) + change;
  }

  std::vector<std::int64_t> offsets_;
  int threads_;
};

// For each vertex its larger neighbours, sorted, with repeats.
class UpperRows {
 public:
  UpperRows(Vertex vertex_count, std::span<std::vector<Edge>> blocks, int threads) {
    RowEnds ends(vertex_count, threads);
    const auto low_end = [](Edge edge) { return std::min(edge.u, edge.v); };
    spread_in_team(blocks.size(), threads, [&](std::size_t k, int) {
      const std::vector<Edge>& block = blocks[k];
      for (std::size_t i = 0; i < block.size(); ++i) {
        ends.prefetch_end(low_end(block[std::min(i + 2 * kLookAhead, block.size() - 1)]));
        if (block[i].u != block[i].v) ends.count(low_end(block[i]));
      }
    });
    heads_ = ends.make_room();
    spread_in_team(blocks.size(), threads, [&](std::size_t k, int) {
      const std::vector<Edge> block = std::exchange(blocks[blocks.size() - 1 - k], {});
      for (std::size_t i = block.size(); i-- > 0;) {
        ends.prefetch_end(low_end(block[i - std::min(i, 2 * kLookAhead)]));
        ends.prefetch_place(low_end(block[i - std::min(i, kLookAhead)]), heads_.data());
        const auto [u, v] = block[i];
        if (u != v) heads_[ends.take_place(std::min(u, v))] = std::max(u, v);
      }
    });
    offsets_ = std::move(ends).sort_rows(heads_);
  }

  std::int64_t size() const { return std::ssize(heads_); }
  std::span<const Vertex> row(Vertex u) const {
    return {heads_.data() + offsets_[u], heads_.data() + offsets_[u + 1]};
  }

 private:
  std::vector<std::int64_t> offsets_;
  std::vector<Vertex> heads_;
};

// Calls visit(batch) with each edge of either half that starts in `rows` once, in decreasing order.
template <typename Visit>
void for_each_merged_batch(ItemRange rows, const UpperRows& first, const UpperRows& second,
                           Visit visit) {
  constexpr std::size_t kBatchSize = 4096;
  std::vector<Edge> batch;
  std::size_t size = 0;
  for (auto u = static_cast<Vertex>(rows.end - 1); u >= rows.begin; --u) {
    const auto one = first.row(u);
    const auto other = second.row(u);
    batch.resize(std::max(batch.size(), size + one.size() + other.size()));
    // Which half comes next cannot be predicted, so no branch depends on it.
    Vertex last = -1;
    for (std::size_t i = one.size(), j = other.size(); i + j > 0;) {
      const Vertex of_one = i > 0 ? one[i - 1] : -1;
      const Vertex of_other = j > 0 ? other[j - 1] : -1;
      const Vertex v = std::max(of_one, of_other);
      i -= static_cast<std::size_t>(of_one >= of_other);
      j -= static_cast<std::size_t>(of_other >= of_one);
      batch[size] = {u, v};
      size += static_cast<std::size_t>(v != std::exchange(last, v));
    }
    if (size >= kBatchSize || u == rows.begin)
      visit(std::span(batch).first(std::exchange(size, 0)));
  }
}

// One thread fills each row in order, so that none needs sorting.
Graph symmetric_graph(Vertex vertex_count, const UpperRows& first, const UpperRows& second,
                      std::vector<double> weights, int threads) {
  RowEnds ends(vertex_count, threads);
  const auto for_each_edge_ahead = [&](auto visit) {
    const auto visit_batch = [&](std::span<const Edge> batch) {
      const auto end_at = [&](std::size_t i) { return batch[std::min(i, batch.size() - 1)].v; };
      for (std::size_t i = 0; i < batch.size(); ++i) {
        ends.prefetch_end(end_at(i + 2 * kLookAhead));
        visit(batch[i], end_at(i + kLookAhead));
      }
    };
    for_each_range(
        vertex_count, threads == 1 ? vertex_count : kRowsPerPiece, threads,
        [&](ItemRange rows) { for_each_merged_batch(rows, first, second, visit_batch); });
  };
  for_each_edge_ahead([&](Edge edge, Vertex) {
    ends.count(edge.u);
    ends.count(edge.v);
  });
  std::vector<Vertex> heads = ends.make_room();
  for_each_edge_ahead([&](Edge edge, Vertex coming) {
    ends.prefetch_place(coming, heads.data());
    heads[ends.take_place(edge.u)] = edge.v;
    heads[ends.take_place(edge.v)] = edge.u;
  });
  std::vector<std::int64_t> offsets = std::move(ends).sort_rows(heads);
  return Adjacency::adopt(std::move(offsets), std::move(heads), std::move(weights));
}

}  // namespace

void EdgeRecords::add_block() {
  if (blocks_.empty()) {
    blocks_.emplace_back();  // The first one grows, so that small graphs stay cheap.
    return;
  }
  input_.require_room_for(0, count_);
  blocks_.emplace_back().reserve(kBlockSize);
}

bool EdgeRecords::add_pairs(std::span<const Vertex> ends, Vertex first, std::int64_t count) {
  Vertex least = first;
  Vertex most = first;
  int loops = 0;
  for (std::size_t i = 0; i < ends.size(); i += 2) {
    least = std::min({least, ends[i], ends[i + 1]});
    most = std::max({most, ends[i], ends[i + 1]});
    loops |= ends[i] == ends[i + 1] ? 1 : 0;
  }
  if (least < first || most - first >= count || (loops != 0 && first_loop_line_ == 0)) return false;
  while (!ends.empty()) {
    if (blocks_.empty() || blocks_.back().size() >= kBlockSize) add_block();
    std::vector<Edge>& block = blocks_.back();
    const std::size_t size = block.size();
    const std::size_t pairs = std::min(kBlockSize - size, ends.size() / 2);
    block.resize(size + pairs);
    for (std::size_t k = 0; k < pairs; ++k)
      block[size + k] = {ends[2 * k] - first, ends[2 * k + 1] - first};
    count_ += static_cast<std::int64_t>(pairs);
    ends = ends.subspan(2 * pairs);
  }
  return true;
}

void EdgeRecords::add_first(Vertex u, Vertex v, std::int64_t line) {
  if (u == v) first_loop_line_ = line;
  blocks_.insert(blocks_.begin(), std::vector<Edge>{{u, v}});
  ++count_;
}

bool EdgeRecords::ignore_weight(std::string_view word, std::string_view advice) {
  if (said_weights_ || word.empty() || word == "1" || to_real(word) == 1.0) return said_weights_;
  input_.warn(fmt::format(
      "edge weights and extra columns, such as {}, are ignored: each record is an edge{}",
      excerpt(word), advice));
  return said_weights_ = true;
}

void EdgeRecords::ignore_direction() { warn_of_direction(input_); }

Graph EdgeRecords::build(Vertex vertex_count, std::vector<double> weights) {
  // Sorting one half at a time keeps the peak under three times the graph's size, even where the
  // file lists each edge twice.
  const std::span<std::vector<Edge>> blocks(blocks_);
  const int threads = count_ < kLeastSharedEdges ? 1 : input_.threads();
  const UpperRows second(vertex_count, blocks.subspan(blocks.size() / 2), threads);
  const UpperRows first(vertex_count, blocks.first(blocks.size() / 2), threads);
  Graph graph;
  try {
    graph = symmetric_graph(vertex_count, first, second, std::move(weights), threads);
  } catch (const InputError& bad_weights) {
    input_.fail_at(0, bad_weights.what());
  }

  const std::int64_t arcs = first.size() + second.size();
  if (const std::int64_t loops = count_ - arcs; loops > 0) {
    input_.warn_at(first_loop_line_,
                   loops == 1 ? "dropped a loop"
                              : fmt::format("dropped {} loops, of which this is the first", loops));
  }
  // Listing every edge twice is a convention, and surprises nobody.
  if (arcs != graph.edge_count() && arcs != 2 * graph.edge_count()) {
    input_.warn_at(0,
                   fmt::format("repeated or reversed edges merged: {}", arcs - graph.edge_count()));
  }
  return graph;
}

void warn_of_direction(TextInput& input) {
  input.warn_once("direction", "direction is ignored: each arc is read as an edge");
}

}  // namespace thetaset::io
