#include "io/formats/edge_records.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <numeric>
#include <span>
#include <utility>

#include "graph/adjacency.hpp"
#include "io/formats/large_vector.hpp"
#include "io/text/words.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::io {
namespace {

// The work on so many edges takes about as long as a fetch from memory.
constexpr std::size_t kLookAhead = 16;

// For each vertex its larger neighbours, sorted, with repeats.
class UpperRows {
 public:
  UpperRows(Vertex vertex_count, std::span<std::vector<Edge>> blocks)
      : offsets_(large_vector<std::int64_t>(std::size_t{1} + vertex_count)) {
    for (const auto& block : blocks) {
      for (const auto [u, v] : block) offsets_[std::min(u, v)] += u != v ? 1 : 0;
    }
    // Each offset starts at the end of its row, and moves to the start as the row fills.
    std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
    heads_ = large_vector<Vertex>(offsets_.back());
    std::for_each(blocks.rbegin(), blocks.rend(), [&](std::vector<Edge>& block) {
      for (std::size_t i = block.size(); i-- > 0;) {
        const Edge later = block[i - std::min(i, 2 * kLookAhead)];
        const Edge sooner = block[i - std::min(i, kLookAhead)];
        __builtin_prefetch(&offsets_[std::min(later.u, later.v)]);
        __builtin_prefetch(heads_.data() + offsets_[std::min(sooner.u, sooner.v)]);
        const Vertex low = std::min(block[i].u, block[i].v);
        const Vertex high = std::max(block[i].u, block[i].v);
        if (low != high) heads_[--offsets_[low]] = high;
      }
      block = std::vector<Edge>();
    });
    for (Vertex u = 0; u < vertex_count; ++u) {
      std::sort(heads_.begin() + offsets_[u], heads_.begin() + offsets_[u + 1]);
    }
  }

  std::int64_t size() const { return std::ssize(heads_); }
  std::span<const Vertex> row(Vertex u) const {
    return {heads_.data() + offsets_[u], heads_.data() + offsets_[u + 1]};
  }

 private:
  std::vector<std::int64_t> offsets_;
  std::vector<Vertex> heads_;
};

// Calls visit(batch) with each edge of either half once, in decreasing order.
template <typename Visit>
void for_each_merged_batch(Vertex vertex_count, const UpperRows& first, const UpperRows& second,
                           Visit visit) {
  constexpr std::size_t kBatchSize = 4096;
  std::vector<Edge> batch;
  std::size_t size = 0;
  for (Vertex u = vertex_count - 1; u >= 0; --u) {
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
    if (size >= kBatchSize || u == 0) visit(std::span(batch).first(std::exchange(size, 0)));
  }
}

Graph symmetric_graph(Vertex vertex_count, const UpperRows& first, const UpperRows& second,
                      std::vector<double> weights) {
  auto offsets = large_vector<std::int64_t>(std::size_t{1} + vertex_count);
  for_each_merged_batch(vertex_count, first, second, [&](std::span<const Edge> batch) {
    for (const auto [u, v] : batch) {
      ++offsets[u];
      ++offsets[v];
    }
  });
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  auto heads = large_vector<Vertex>(offsets.back());
  for_each_merged_batch(vertex_count, first, second, [&](std::span<const Edge> batch) {
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const auto end_at = [&](std::size_t step) {
        return batch[std::min(i + step, batch.size() - 1)].v;
      };
      __builtin_prefetch(&offsets[end_at(2 * kLookAhead)]);
      __builtin_prefetch(heads.data() + offsets[end_at(kLookAhead)]);
      const auto [u, v] = batch[i];
      heads[--offsets[u]] = v;
      heads[--offsets[v]] = u;
    }
  });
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
  const UpperRows second(vertex_count, blocks.subspan(blocks.size() / 2));
  const UpperRows first(vertex_count, blocks.first(blocks.size() / 2));
  Graph graph;
  try {
    graph = symmetric_graph(vertex_count, first, second, std::move(weights));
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
