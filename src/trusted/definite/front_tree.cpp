#include "definite/front_tree.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "definite/front.hpp"
#include "graph/adjacency.hpp"
#include "graph/subgraph.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

using Node = FrontTree::Node;
constexpr Vertex kNone = FrontTree::kNone;

// What it costs, in flops, to pass a Schur complement of this order on to another front: its
// entries are scattered one by one, far slower than a matrix product, and a front has a fixed cost.
double handover_work(double order) { return 40 * order * order + 3000; }

// Σ k² over the orders k that the front has at its pivots.
double elimination_flops(double pivots, double order) {
  const auto squares_up_to = [](double k) { return k * (k + 1) * (2 * k + 1) / 6; };
  return squares_up_to(order) - squares_up_to(order - pivots);
}

// For each column, the last column of its front. A front joins that of its parent as long as the
// flops that it wastes on zeros cost less than the handover that this saves.
std::vector<Vertex> merge_columns(const Fill& fill) {
  const auto n = static_cast<Vertex>(fill.parent.size());
  std::vector<Vertex> last(n);
  std::vector<Vertex> pivots(n, 1);
  std::vector<double> waste(n);
  for (Vertex column = 0; column < n; ++column) {
    const Vertex parent = fill.parent[column];
    last[column] = column;
    if (parent == n) continue;
    const double own = pivots[column];
    const double rest = fill.in_column[column];
    const double parent_order = pivots[parent] + fill.in_column[parent];
    const double added =
        elimination_flops(own, own + parent_order) - elimination_flops(own, own + rest);
    if (parent_order > rest && waste[column] + added > handover_work(rest)) continue;
    last[column] = parent;
    pivots[parent] += pivots[column];
    waste[parent] += waste[column] + added;
  }
  for (Vertex column = n; column-- > 0;) last[column] = last[last[column]];
  return last;
}

// Makes the nodes and numbers their columns, each node's in the order given, which keeps the fill.
// Returns the parent of each node but the last.
std::vector<Vertex> make_nodes(FrontTree& tree, std::span<const Vertex> order, const Fill& fill) {
  const auto n = static_cast<Vertex>(order.size());
  const std::vector<Vertex> last = merge_columns(fill);
  std::vector<Vertex> pivots(n);
  std::vector<Vertex> node_at(n);
  std::vector<Vertex> next_column;
  Vertex columns = 0;
  for (Vertex k = 0; k < n; ++k) {
    ++pivots[last[k]];
    if (last[k] != k) continue;
    node_at[k] = static_cast<Vertex>(tree.nodes.size());
    tree.nodes.push_back({columns, pivots[k], pivots[k] + fill.in_column[k]});
    next_column.push_back(columns);
    columns += pivots[k];
  }
  const auto root = static_cast<Vertex>(tree.nodes.size());
  tree.nodes.push_back({.first_column = n});

  std::vector<Vertex> parents;
  tree.vertices.resize(n);
  for (Vertex k = 0; k < n; ++k) {
    tree.vertices[next_column[node_at[last[k]]]++] = order[k];
    if (last[k] != k) continue;
    parents.push_back(fill.parent[k] == n ? root : node_at[last[fill.parent[k]]]);
  }
  return parents;
}

// A front is made once its first child is done, and takes in each other child as that ends.
void link_children(std::vector<Node>& nodes, std::span<const Vertex> parents) {
  for (Vertex index = 0; index < std::ssize(nodes); ++index) {
    Node& node = nodes[index];
    node.work += elimination_flops(node.pivots, node.order) + handover_work(node.order);
    const double own_bytes = Front::bytes(node.order);
    node.peak_bytes = own_bytes;
    for (Vertex child = node.first_child; child != kNone; child = nodes[child].next_sibling) {
      const Node& below = nodes[child];
      const double beside =
          child == node.first_child ? Front::bytes(below.order) : below.peak_bytes;
      node.peak_bytes = std::max({node.peak_bytes, below.peak_bytes, own_bytes + beside});
    }
    if (index == std::ssize(parents)) return;
    Node& parent = nodes[parents[index]];
    parent.work += node.work;
    const bool is_heaviest =
        parent.first_child == kNone || node.work > nodes[parent.first_child].work;
    Vertex& link = is_heaviest ? parent.first_child : nodes[parent.first_child].next_sibling;
    node.next_sibling = std::exchange(link, index);
  }
}

// Leaves the row of the whole matrix in each entry's place.
void list_entries(FrontTree& tree, const Graph& graph) {
  const std::vector<Vertex> column_of = positions_in(tree.vertices);
  tree.first_entry.assign(column_of.size() + 1, 0);
  for_each_edge(graph, [&](Vertex u, Vertex v, std::int64_t) {
    ++tree.first_entry[std::min(column_of[u], column_of[v])];
  });
  std::partial_sum(tree.first_entry.begin(), tree.first_entry.end(), tree.first_entry.begin());
  tree.entries.resize(graph.edge_count());
  for_each_edge(graph, [&](Vertex u, Vertex v, std::int64_t edge) {
    const auto [column, row] = std::minmax(column_of[u], column_of[v]);
    tree.entries[--tree.first_entry[column]] = {edge, row};
  });
}

// A front's rows are those of its entries and of its children. A node's places hold its rows of the
// whole matrix until its parent is reached.
void find_places(FrontTree& tree) {
  const auto n = static_cast<Vertex>(tree.vertices.size());
  std::int64_t place_count = 0;
  for (Node& node : tree.nodes) {
    node.first_place = std::exchange(place_count, place_count + node.order - node.pivots);
  }
  tree.places.resize(place_count);
  std::vector<Vertex> place_of(n + 1, kNone);
  for (const Node& node : tree.nodes) {
    const Vertex end = node.first_column + node.pivots;
    const auto for_each_row = [&](auto&& visit) {
      for (auto k = tree.first_entry[node.first_column]; k < tree.first_entry[end]; ++k) {
        visit(tree.entries[k].place);
      }
      for (Vertex child = node.first_child; child != kNone;
           child = tree.nodes[child].next_sibling) {
        const Node& below = tree.nodes[child];
        std::for_each_n(&tree.places[below.first_place], below.order - below.pivots, visit);
      }
    };
    Vertex* const rows = &tree.places[node.first_place];
    Vertex count = 0;
    const auto list = [&](Vertex row) {
      if (row >= end && std::exchange(place_of[row], 0) == kNone) rows[count++] = row;
    };
    for_each_row(list);
    list(n);
    THETASET_ASSERT(count == node.order - node.pivots);
    std::sort(rows, rows + count);
    for (Vertex k = 0; k < count; ++k) place_of[rows[k]] = node.pivots + k;
    for_each_row([&](Vertex& row) { row = row < end ? row - node.first_column : place_of[row]; });
    for (Vertex k = 0; k < count; ++k) place_of[rows[k]] = kNone;
  }
}

}  // namespace

FrontTree::FrontTree(const Graph& graph, std::span<const Vertex> order, const Fill& fill) {
  const std::vector<Vertex> parents = make_nodes(*this, order, fill);
  link_children(nodes, parents);
  list_entries(*this, graph);
  find_places(*this);
}

double FrontTree::bytes() const {
  const std::size_t own = std::span(nodes).size_bytes() + std::span(places).size_bytes() +
                          std::span(vertices).size_bytes() + std::span(first_entry).size_bytes() +
                          std::span(entries).size_bytes();
  return static_cast<double>(own) + nodes.back().peak_bytes;
}

}  // namespace thetaset
