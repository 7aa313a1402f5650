// Graphs from points and matrices, against the definition tried on every pair.

#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <cmath>
#include <numbers>

#include "arithmetic/random.hpp"
#include "io/text/words.hpp"
#include "reading.hpp"

namespace thetaset::testing {
namespace {

template <typename Joins>
Graph graph_of_pairs(Vertex count, Joins joins) {
  std::vector<Edge> edges;
  for (Vertex u = 0; u < count; ++u) {
    for (Vertex v = u + 1; v < count; ++v) {
      if (joins(u, v)) edges.push_back({u, v});
    }
  }
  return {count, edges};
}

}  // namespace

TEST_CASE("points in tenths are joined as their exact decimals would be") {
  Random random(1);
  for (int round = 0; round < 60; ++round) {
    const int dimension = 1 + round % 5;
    const auto count = static_cast<Vertex>(random.next() % 300);
    const int radius = round % 14;
    std::vector<int> tenths(std::size_t{1} * count * dimension);
    std::vector<double> coordinates;
    for (int& x : tenths) {
      x = static_cast<int>(random.next() % 25) + 1000 * (round % 3);
      coordinates.push_back(x / 10.0);
    }
    const Graph expected = graph_of_pairs(count, [&](Vertex u, Vertex v) {
      int sum = 0;
      for (int axis = 0; axis < dimension; ++axis) {
        const int gap = tenths[u * dimension + axis] - tenths[v * dimension + axis];
        sum += gap * gap;
      }
      return sum <= radius * radius;
    });
    CHECK(graph_from_points(coordinates, dimension, {radius / 10.0}) == expected);
  }
  CHECK_THROWS_AS(graph_from_points(std::vector<double>{0, NAN}, 1, {1}), InputError);
  CHECK_THROWS_AS(graph_from_points(std::vector<double>{0, 1, 2}, 2, {1}), InputError);
}

TEST_CASE("places are joined as the haversine formula says") {
  Random random(2);
  const auto draw = [&] { return 180 * random.uniform() - 90; };
  std::vector<double> places;
  for (int i = 0; i < 300; ++i) places.insert(places.end(), {2 * draw(), draw()});
  const auto radians = [&](Vertex v, int axis) {
    return places[2 * v + axis] * std::numbers::pi / 180;
  };
  for (const double metres : {5e5, 3e6, 1.9e7, 5e7}) {
    const Graph expected = graph_of_pairs(300, [&](Vertex u, Vertex v) {
      const auto haversine = [&](int axis) {
        return (1 - std::cos(radians(u, axis) - radians(v, axis))) / 2;
      };
      const double h =
          haversine(1) + std::cos(radians(u, 1)) * std::cos(radians(v, 1)) * haversine(0);
      return 2 * 6'371'008.8 * std::asin(std::sqrt(h)) <= metres;
    });
    CHECK(graph_from_points(places, 2, {metres, true}) == expected);
  }
}

TEST_CASE("a matrix joins two vertices if either of their entries passes") {
  Random random(3);
  for (const Vertex order : {0, 1, 63, 64, 65, 130}) {
    std::vector<double> entries(std::size_t{1} * order * order);
    for (double& entry : entries) entry = static_cast<int>(random.next() % 21) - 10;
    const Graph expected = graph_of_pairs(order, [&](Vertex u, Vertex v) {
      return std::max(std::abs(entries[u * order + v]), std::abs(entries[v * order + u])) >= 9;
    });
    CHECK(graph_from_matrix(entries, order, parse_cutoff("abs>=9")) == expected);
  }
  CHECK_THROWS_AS(graph_from_matrix(std::vector<double>(3), 2), InputError);
}

TEST_CASE("short decimals are read as the C library reads them") {
  Random random(4);
  int wrong = 0;
  for (int round = 0; round < 20'000; ++round) {
    std::string text = std::to_string(random.next() >> (random.next() % 64));
    text.insert(1 + random.next() % text.size(), 1, '.');
    wrong += io::to_real(text) == std::strtod(text.c_str(), nullptr) ? 0 : 1;
  }
  CHECK(wrong == 0);
}

TEST_CASE("a table with many names gives the edges that pass, in the order of the names") {
  Random random(5);
  constexpr Vertex kNames = 9000;
  std::string table;
  std::vector<Edge> edges;
  for (Vertex v = 1; v < 3 * kNames; ++v) {
    const Edge pair{static_cast<Vertex>(random.next() % std::min(v, kNames)), v % kNames};
    const auto value = random.next() % 2;
    table += fmt::format("a_rather_long_name_{},a_rather_long_name_{},{}\n", pair.u, pair.v, value);
    if (value == 1) edges.push_back(pair);
  }
  CHECK(read_text(table, "input", {.edge_if = parse_cutoff("3>0")}).graph == Graph(kNames, edges));
}

}  // namespace thetaset::testing
