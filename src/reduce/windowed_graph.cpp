#include "reduce/windowed_graph.hpp"

#include <algorithm>
#include <utility>

#include "graph/adjacency.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// Attempts are made in this share of the inner vertices. The others are too near the border.
constexpr double kCentralShare = 0.8;
// A row that is this many times longer than a ball belongs to a hub, and is not read for it.
constexpr std::size_t kHubRowPerBall = 4;

}  // namespace

WindowedGraph::WindowedGraph(const Graph& graph, std::span<const Units> weights,
                             std::span<const char> is_border)
    : nodes_(graph.vertex_count()),
      states_(graph.vertex_count()),
      vertex_count_(graph.vertex_count()),
      edge_count_(graph.edge_count()) {
  kernel_.original_count = vertex_count_;
  for (Vertex v = 0; v < vertex_count_; ++v) {
    nodes_[v] = {
        weights[v], {graph.neighbors(v).begin(), graph.neighbors(v).end()}, v, graph.degree(v)};
    total_weight_ += weights[v];
    states_[v].is_border = !is_border.empty() && is_border[v] != 0;
  }
  std::vector<Place> woken;
  for (Place v = 0; v < place_count(); ++v) {
    if (weights[v] == 0) remove(v, woken);
  }
}

// Any vector may be half empty.
double WindowedGraph::least_bytes(Place places, std::int64_t edges) {
  return 2 *
         static_cast<double>(places * (sizeof(Node) + sizeof(State)) + 2 * edges * sizeof(Place));
}

double WindowedGraph::bytes() const {
  const std::size_t listed =
      kernel_.steps.vertices.joined().size() + kernel_.surroundings.joined().size();
  const std::size_t log = listed * sizeof(Vertex) + kernel_.steps.size() * 2 * sizeof(std::size_t);
  return least_bytes(place_count(), edge_count_) + 2 * static_cast<double>(log);
}

bool WindowedGraph::is_in(const Ball& ball, Place v) const {
  const auto slot = static_cast<std::size_t>(states_[v].slot);
  return slot < ball.places.size() && ball.places[slot] == v;
}

void WindowedGraph::release(const Ball& ball) {
  for (const Place v : ball.places) states_[v].slot = -1;
}

bool WindowedGraph::claim(Place center, std::size_t size, Ball& ball) {
  if (states_[center].slot >= 0) return false;
  states_[center].slot = 0;
  ball.places.assign(1, center);
  ball.is_inner.clear();
  ball.inner_count = 0;
  for (std::size_t next = 0; next < ball.places.size(); ++next) {
    Node& node = nodes_[ball.places[next]];
    std::vector<Place>& row = node.row;
    ball.is_inner.push_back(0);
    if (states_[ball.places[next]].is_border) continue;
    if (std::cmp_greater(node.degree, kHubRowPerBall * size)) continue;
    if (std::ssize(row) > node.degree) std::erase_if(row, [&](Place u) { return !alive(u); });
    std::size_t unclaimed = 0;
    bool meets_another = false;
    for (const Place u : row) {
      unclaimed += states_[u].slot < 0 ? 1 : 0;
      meets_another = meets_another || (states_[u].slot >= 0 && !is_in(ball, u));
    }
    if (meets_another && 2 * ball.places.size() < size) {
      release(ball);
      return false;
    }
    if (meets_another || ball.places.size() + unclaimed > size) continue;
    ball.is_inner.back() = 1;
    ++ball.inner_count;
    for (const Place u : row) {
      if (states_[u].slot >= 0) continue;
      states_[u].slot = static_cast<std::int16_t>(ball.places.size());
      ball.places.push_back(u);
    }
  }
  return true;
}

std::int64_t WindowedGraph::load(const Ball& ball, WindowReducer& reducer) const {
  const std::size_t size = ball.places.size();
  const double central = (ball.inner_count == size ? 1 : kCentralShare) * ball.inner_count;
  for (Slot slot = 0; slot < std::ssize(ball.places); ++slot) {
    const Place v = ball.places[slot];
    reducer.load_vertex(nodes_[v].weight, level(v), ball.is_inner[slot] != 0, slot < central);
  }
  std::int64_t arcs = 0;
  for (Slot slot = 0; slot < std::ssize(ball.places); ++slot) {
    const std::vector<Place>& row = nodes_[ball.places[slot]].row;
    const bool is_hub = row.size() > kHubRowPerBall * size;
    if (is_hub || states_[ball.places[slot]].is_border) reducer.mark_hub(slot);
    arcs += static_cast<std::int64_t>(std::min(row.size(), kHubRowPerBall * size));
    for (const Place u : is_hub ? ball.places : row) {
      if (states_[u].slot <= slot) continue;
      if (is_hub ? std::ranges::binary_search(row, u) : is_in(ball, u)) {
        reducer.load_edge(slot, states_[u].slot);
      }
    }
  }
  return arcs;
}

void WindowedGraph::append_log(const Ball& ball, const WindowReducer& reducer) {
  const WindowLog& log = reducer.log();
  const auto loaded = static_cast<Vertex>(ball.places.size());
  std::vector<Vertex> listed;
  for (std::size_t i = 0; i < log.steps.size(); ++i) {
    listed.clear();
    for (const Vertex v : log.steps.vertices[i]) {
      listed.push_back(v < loaded ? nodes_[ball.places[v]].number : numbers_used() + (v - loaded));
    }
    kernel_.steps.add(log.steps.kinds[i], listed);
    kernel_.surroundings.push_back(log.surroundings[i]);
  }
  kernel_.offset += log.offset;
  kernel_.made_count += reducer.window().numbers_used() - loaded;
}

void WindowedGraph::remove(Place v, std::vector<Place>& woken) {
  for (const Place u : std::exchange(nodes_[v].row, {})) {
    if (!alive(u)) continue;
    --edge_count_;
    --nodes_[u].degree;
    if (std::exchange(states_[u].level, 0) != 0) woken.push_back(u);
  }
  states_[v] = {.level = kNoLevel, .alive = false};
  --vertex_count_;
  total_weight_ -= nodes_[v].weight;
}

void WindowedGraph::write_back(const Ball& ball, const WindowReducer& reducer,
                               std::vector<Place>& woken) {
  const Window& window = reducer.window();
  const auto loaded = static_cast<Slot>(ball.places.size());
  const Vertex number_shift = numbers_used() - loaded;
  release(ball);
  append_log(ball, reducer);
  for (Slot slot = 0; slot < loaded; ++slot) {
    if (!has_slot(window.alive(), slot) || window.number(slot) != slot) {
      remove(ball.places[slot], woken);
    }
  }
  for (Slot slot = 0; slot < loaded; ++slot) {
    const Place v = ball.places[slot];
    if (!alive(v)) continue;
    if (reducer.level(slot) < std::exchange(states_[v].level, reducer.level(slot)))
      woken.push_back(v);
  }
  add_made(reducer, ball.places, number_shift, woken);
}

// Gives places to the new vertices, in the order of their numbers.
void WindowedGraph::add_made(const WindowReducer& reducer, std::vector<Place> places,
                             Vertex number_shift, std::vector<Place>& woken) {
  const Window& window = reducer.window();
  std::vector<Slot> made;
  for_each_slot(window.alive(), [&](Slot slot) {
    if (window.number(slot) >= std::ssize(places)) made.push_back(slot);
  });
  places.resize(window.capacity());
  std::ranges::sort(made, {}, [&](Slot slot) { return window.number(slot); });
  for (const Slot slot : made) {
    const Place v = places[slot] = place_count();
    Node node{.weight = window.weight(slot), .number = window.number(slot) + number_shift};
    node.row.reserve(window.degree(slot));
    for_each_slot(window.row(slot), [&](Slot other) {
      if (window.number(other) > window.number(slot)) return;
      node.row.push_back(places[other]);
      nodes_[places[other]].row.push_back(v);
      ++nodes_[places[other]].degree;
    });
    std::ranges::sort(node.row);
    node.degree = static_cast<Vertex>(node.row.size());
    ++vertex_count_;
    edge_count_ += std::ssize(node.row);
    total_weight_ += node.weight;
    nodes_.push_back(std::move(node));
    states_.push_back({.level = reducer.level(slot)});
    woken.push_back(v);
  }
}

Kernel WindowedGraph::with_graph(Kernel kernel, const WeightUnit& unit) const {
  std::vector<Vertex> positions(nodes_.size());
  std::vector<double> values;
  for (Place v = 0; v < place_count(); ++v) {
    if (!alive(v)) continue;
    positions[v] = static_cast<Vertex>(values.size());
    values.push_back(unit.value_up(nodes_[v].weight));
    kernel.weights.push_back(nodes_[v].weight);
    kernel.vertices.push_back(nodes_[v].number);
  }
  std::vector<std::int64_t> offsets{0};
  std::vector<Vertex> heads;
  heads.reserve(2 * edge_count_);
  for (Place v = 0; v < place_count(); ++v) {
    if (!alive(v)) continue;
    for (const Place u : nodes_[v].row) {
      if (alive(u)) heads.push_back(positions[u]);
    }
    offsets.push_back(std::ssize(heads));
  }
  THETASET_ASSERT(std::ssize(values) == vertex_count_ && std::ssize(heads) == 2 * edge_count_);
  kernel.graph = Adjacency::adopt(std::move(offsets), std::move(heads), std::move(values));
  return kernel;
}

}  // namespace thetaset
