#include "io/formats/near_pairs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "io/formats/edge_records.hpp"

namespace thetaset::io {
namespace {

constexpr double kEarthRadius = 6'371'008.8;  // The mean, in metres.
constexpr double kUnitRoundoff = 0x1p-53;
// Squares of differences neither overflow nor vanish up to here.
constexpr double kLargestCoordinate = 1e150;

// How far a double may be from the decimal that it was read from.
double reading_error(double x) { return x == std::trunc(x) ? 0 : std::abs(x) * kUnitRoundoff; }

class PointJoin {
 public:
  PointJoin(TextInput& input, std::span<const double> coordinates, std::size_t dimension,
            double radius)
      : input_(input),
        records_(input),
        dimension_(dimension),
        radius_(radius * (1 + static_cast<double>(dimension + 4) * kUnitRoundoff)),
        points_(coordinates.begin(), coordinates.end()),
        vertices_(coordinates.size() / dimension) {
    double largest_error = 0;
    for (const double x : points_) largest_error = std::max(largest_error, reading_error(x));
    const double reach = radius_ + 2 * static_cast<double>(dimension) * largest_error;
    squared_reach_ = reach * reach;
    std::iota(vertices_.begin(), vertices_.end(), 0);
  }

  Graph build() {
    const Cell root{0, 0, vertices_.size()};
    split(root);
    join(root, root);
    return records_.build(static_cast<Vertex>(vertices_.size()));
  }

 private:
  // A range of the points. Cell i has the halves 2i + 1 and 2i + 2.
  struct Cell {
    std::size_t index, begin, end;

    std::size_t size() const { return end - begin; }
    bool is_leaf() const { return size() <= 12; }  // Fewer cost more in boxes than they save.
    Cell low() const { return {2 * index + 1, begin, begin + size() / 2}; }
    Cell high() const { return {2 * index + 2, begin + size() / 2, end}; }
  };

  const double* point(std::size_t i) const { return points_.data() + i * dimension_; }
  // The least coordinates of a cell, followed by the greatest.
  double* box(const Cell& cell) { return boxes_.data() + 2 * dimension_ * cell.index; }

  // Returns the axis on which the cell is widest.
  std::size_t measure(const Cell& cell) {
    boxes_.resize(std::max(boxes_.size(), 2 * dimension_ * (cell.index + 1)));
    double* const least = box(cell);
    double* const greatest = least + dimension_;
    std::size_t widest = 0;
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      double low = HUGE_VAL;
      double high = -HUGE_VAL;
      for (std::size_t i = cell.begin; i < cell.end; ++i) {
        low = std::min(low, point(i)[axis]);
        high = std::max(high, point(i)[axis]);
      }
      least[axis] = low;
      greatest[axis] = high;
      if (high - low > greatest[widest] - least[widest]) widest = axis;
    }
    return widest;
  }

  void swap_points(std::size_t i, std::size_t j) {
    std::swap(vertices_[i], vertices_[j]);
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      std::swap(points_[i * dimension_ + axis], points_[j * dimension_ + axis]);
    }
  }

  // Moves the points from `begin` on that satisfy `goes_first` to the front; returns their end.
  template <typename Test>
  std::size_t partition(std::size_t begin, std::size_t end, std::size_t axis, Test goes_first) {
    for (std::size_t i = begin; i < end; ++i) {
      const bool is_first = goes_first(point(i)[axis]);
      swap_points(i, begin);
      begin += is_first ? 1 : 0;
    }
    return begin;
  }

  void split(const Cell& cell) {
    const std::size_t axis = measure(cell);
    input_.keep_watch();
    if (cell.is_leaf()) return;
    keys_.clear();
    for (std::size_t i = cell.begin; i < cell.end; ++i) keys_.push_back(point(i)[axis]);
    const auto middle = keys_.begin() + std::ssize(keys_) / 2;
    std::nth_element(keys_.begin(), middle, keys_.end());
    const double median = *middle;
    const auto ties = partition(cell.begin, cell.end, axis, [=](double x) { return x < median; });
    if (ties < cell.high().begin) {
      partition(ties, cell.end, axis, [=](double x) { return x == median; });
    }
    split(cell.low());
    split(cell.high());
  }

  bool are_apart(const Cell& a, const Cell& b) {
    double sum = 0;
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      const double gap = std::max({0.0, box(a)[axis] - box(b)[dimension_ + axis],
                                   box(b)[axis] - box(a)[dimension_ + axis]});
      sum += gap * gap;
    }
    return sum > squared_reach_;
  }

  bool are_near(const double* a, const double* b) const {
    double sum = 0;
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    }
    if (sum > squared_reach_) return false;
    if (sum <= radius_ * radius_) return true;
    double reach = radius_;
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      if (a[axis] != b[axis]) reach += reading_error(a[axis]) + reading_error(b[axis]);
    }
    return sum <= reach * reach;
  }

  void join_leaves(const Cell& a, const Cell& b) {
    for (std::size_t i = a.begin; i < a.end; ++i) {
      for (std::size_t j = a.index == b.index ? i + 1 : b.begin; j < b.end; ++j) {
        if (are_near(point(i), point(j))) records_.add(vertices_[i], vertices_[j]);
      }
    }
  }

  void join(const Cell& a, const Cell& b) {
    input_.keep_watch();
    if (are_apart(a, b)) return;
    if (a.is_leaf() && b.is_leaf()) {
      join_leaves(a, b);
    } else if (a.index == b.index) {
      join(a.low(), a.low());
      join(a.low(), a.high());
      join(a.high(), a.high());
    } else if (a.size() >= b.size()) {
      join(a.low(), b);
      join(a.high(), b);
    } else {
      join(b, a);
    }
  }

  TextInput& input_;
  EdgeRecords records_;
  std::size_t dimension_;
  double radius_;
  double squared_reach_ = 0;  // No pair further apart can be near.
  std::vector<double> points_;
  std::vector<Vertex> vertices_;
  std::vector<double> boxes_;
  std::vector<double> keys_;
};

// The arc between two places is at most r just when their chord is at most 2R sin(r / 2R).
Graph join_on_sphere(TextInput& input, std::span<const double> degrees, double metres) {
  constexpr double kRadiansPerDegree = std::numbers::pi / 180;
  std::vector<double> in_space;
  for (std::size_t i = 0; i < degrees.size(); i += 2) {
    if (!is_place_on_sphere(degrees[i], degrees[i + 1])) {
      input.fail_at(0, fmt::format("({}, {}) is no longitude and latitude; give them in that "
                                   "order and in degrees, or give the radius no unit",
                                   degrees[i], degrees[i + 1]));
    }
    const double longitude = degrees[i] * kRadiansPerDegree;
    const double latitude = degrees[i + 1] * kRadiansPerDegree;
    const double ring = kEarthRadius * std::cos(latitude);
    in_space.insert(in_space.end(), {ring * std::cos(longitude), ring * std::sin(longitude),
                                     kEarthRadius * std::sin(latitude)});
  }
  constexpr double kRounding = 1e-8;  // In metres; it makes longitude 180 the same as −180.
  const double half_angle = std::min(metres / (2 * kEarthRadius), std::numbers::pi / 2);
  return PointJoin(input, in_space, 3, 2 * kEarthRadius * std::sin(half_angle) + kRounding).build();
}

}  // namespace

bool is_place_on_sphere(double longitude, double latitude) {
  return longitude >= -180 && longitude <= 360 && std::abs(latitude) <= 90;
}

Graph join_near_points(TextInput& input, std::span<const double> coordinates, std::size_t dimension,
                       const Radius& radius) {
  if (!(radius.length >= 0)) {
    input.fail_at(0, fmt::format("the radius is {}; give one of 0 or more", radius.length));
  }
  for (std::size_t i = 0; i < coordinates.size(); ++i) {
    if (std::abs(coordinates[i]) <= kLargestCoordinate) continue;
    input.fail_at(0,
                  fmt::format("point {} has the coordinate {}; give finite ones, of at most 1e150",
                              i / dimension + 1, coordinates[i]));
  }
  input.require_room_for(static_cast<std::int64_t>(coordinates.size() / dimension), 0);
  input.require_memory(24.0 * static_cast<double>(coordinates.size()), "the points");
  if (!radius.on_sphere) return PointJoin(input, coordinates, dimension, radius.length).build();
  if (dimension != 2) {
    input.fail_at(0, fmt::format("a radius with a unit needs a longitude and a latitude, but the "
                                 "points have {} coordinates; give just those two",
                                 dimension));
  }
  return join_on_sphere(input, coordinates, radius.length);
}

}  // namespace thetaset::io
