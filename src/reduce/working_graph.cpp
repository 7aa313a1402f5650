#include "reduce/working_graph.hpp"

#include <algorithm>
#include <utility>

#include "arithmetic/random.hpp"
#include "graph/row_builder.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// Up to here, reading a row beats a binary search or a hash look-up.
constexpr Vertex kShortRow = 16;
// A hub may change its weight once for each of its leaves, so it must not wake them all each time.
constexpr Vertex kMostWokenByWeight = 64;
// The adjacency matrix is kept if it takes at most this many bits for each arc.
constexpr std::int64_t kMostMatrixBitsPerArc = 64;
// A new edge goes into a hash table and two rows, which counts as reading this many arcs.
constexpr int kInsertionWork = 16;

// A neighbourhood's hash is the sum of these, so one addition keeps it up to date.
std::uint64_t vertex_hash(Vertex v) { return Random(v).next(); }

}  // namespace

WorkingGraph::WorkingGraph(const Graph& original, std::vector<Units> weights, int threads,
                           std::vector<char> is_border)
    : original_(original),
      weights_(std::move(weights)),
      alive_(original.vertex_count(), 1),
      is_border_(std::move(is_border)),
      alive_count_(original.vertex_count()),
      edge_count_(original.edge_count()) {
  const std::int64_t n = original.vertex_count();
  const auto heads = Adjacency::heads(original);
  // Room for what folds add costs nothing until it is used, and spares a copy of the whole.
  reserve_large(rows_, n + n / 4);
  fetch_pages(rows_, 0, n, threads);
  rows_.resize(n);
  reserve_large(pool_, heads.size() + heads.size() / 2);
  fetch_pages(pool_, 0, heads.size(), threads);
  pool_.assign(heads.begin(), heads.end());
  for_each_range(n, kRowsPerPiece, threads, [&](ItemRange range) {
    for (auto u = static_cast<Vertex>(range.begin); u < range.end; ++u) {
      const Vertex degree = original.degree(u);
      rows_[u] = {Adjacency::offsets(original)[u], degree, degree, degree};
      for (const Vertex v : original.neighbors(u)) rows_[u].hash += vertex_hash(v);
    }
  });
  if (n * n <= kMostMatrixBitsPerArc * std::ssize(pool_)) matrix_.resize(n * n);
  for (Vertex u = 0; u < n && !matrix_.empty(); ++u) {
    for (const Vertex v : original.neighbors(u)) matrix_[u * n + v] = true;
  }
  for (Vertex v = 0; v < n; ++v) {
    if (weights_[v] <= 0) remove(v);
  }
  touched_.clear();
}

std::span<const Vertex> WorkingGraph::neighbors(Vertex v) {
  work_ += rows_[v].length + 1;
  return without_the_dead(rows_[v]);
}

std::span<const Vertex> WorkingGraph::without_the_dead(Row& row) {
  Vertex* const first = pool_.data() + row.begin;
  if (row.length != row.degree) {
    row.length =
        std::remove_if(first, first + row.length, [&](Vertex u) { return !alive(u); }) - first;
  }
  return {first, first + row.length};
}

bool WorkingGraph::adjacent(Vertex u, Vertex v) {
  ++work_;
  const std::int64_t n = original_.vertex_count();
  const bool are_original = u < n && v < n;
  if (are_original && !matrix_.empty()) {
    if (matrix_[u * n + v]) return true;
  } else {
    if (rows_[u].length > rows_[v].length) std::swap(u, v);
    const std::span row(pool_.data() + rows_[u].begin, rows_[u].length);
    if (row.size() <= kShortRow) return std::ranges::find(row, v) != row.end();
    if (are_original && original_.adjacent(u, v)) return true;
  }
  return rows_[u].has_added_edges && rows_[v].has_added_edges && added_edges_.contains(u, v);
}

void WorkingGraph::prefetch_around(Vertex sooner, Vertex later) const {
  const auto first_neighbors = [&](Vertex v) {
    return std::span(pool_.data() + rows_[v].begin, std::min(rows_[v].length, kShortRow));
  };
  for (const Vertex u : first_neighbors(later)) {
    __builtin_prefetch(&rows_[u]);
    __builtin_prefetch(&weights_[u]);
  }
  for (const Vertex u : first_neighbors(sooner)) __builtin_prefetch(pool_.data() + rows_[u].begin);
}

void WorkingGraph::remove(Vertex v) {
  THETASET_ASSERT(alive(v));
  const std::uint64_t hash = vertex_hash(v);
  for (const Vertex u : neighbors(v)) {
    --rows_[u].degree;
    rows_[u].hash -= hash;
    touched_.push_back(u);
  }
  alive_[v] = 0;
  --alive_count_;
  edge_count_ -= degree(v);
}

void WorkingGraph::set_weight(Vertex v, Units weight) {
  if (weight <= 0) return remove(v);
  if (std::exchange(weights_[v], weight) == weight) return;
  touched_.push_back(v);
  if (degree(v) > kMostWokenByWeight) return;
  for (const Vertex u : neighbors(v)) touched_.push_back(u);
}

Vertex WorkingGraph::add_vertex(Units weight) {
  THETASET_ASSERT(weight > 0);
  touched_.push_back(size());
  weights_.push_back(weight);
  alive_.push_back(1);
  ++alive_count_;
  rows_.emplace_back();
  return size() - 1;
}

void WorkingGraph::connect(Vertex u, Vertex v) {
  THETASET_ASSERT(u != v && alive(u) && alive(v));
  if (adjacent(u, v)) return;
  work_ += kInsertionWork;
  added_edges_.insert(u, v);
  ++edge_count_;
  append_arc(u, v);
  append_arc(v, u);
}

void WorkingGraph::append_arc(Vertex tail, Vertex head) {
  Row& row = rows_[tail];
  if (row.length == row.capacity) {
    const std::int64_t old_begin = std::exchange(row.begin, std::ssize(pool_));
    row.capacity += row.capacity / 2 + 4;
    pool_.resize(pool_.size() + row.capacity);
    std::copy_n(pool_.begin() + old_begin, row.length, pool_.begin() + row.begin);
  }
  pool_[row.begin + row.length++] = head;
  ++row.degree;
  row.has_added_edges = true;
  row.hash += vertex_hash(head);
  touched_.push_back(tail);
}

Subgraph WorkingGraph::snapshot(const WeightUnit& unit, int threads) {
  std::vector<Vertex> vertices;
  vertices.reserve(alive_count_);
  auto position = large_vector<Vertex>(size());
  for (Vertex v = 0; v < size(); ++v) {
    if (!alive(v)) continue;
    position[v] = static_cast<Vertex>(vertices.size());
    vertices.push_back(v);
    work_ += rows_[v].length + 1;
  }
  THETASET_ASSERT(std::ssize(vertices) == alive_count_);
  std::vector<double> values(alive_count_);
  for_each_range(alive_count_, kRowsPerPiece, threads, [&](ItemRange range) {
    for (auto k = range.begin; k < range.end; ++k) values[k] = unit.value_up(weight(vertices[k]));
  });
  const auto append_row = [&](Vertex k, std::vector<Vertex>& heads) {
    Row& row = rows_[vertices[k]];
    for (const Vertex v : without_the_dead(row)) heads.push_back(position[v]);
    if (row.has_added_edges) std::sort(heads.end() - row.degree, heads.end());
  };
  Graph graph = graph_of_rows(std::move(values), 2 * edge_count_, threads, append_row);
  THETASET_ASSERT(graph.edge_count() == edge_count_);
  return {std::move(graph), std::move(vertices)};
}

}  // namespace thetaset
