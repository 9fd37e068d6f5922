#include "ruta/problem/metric.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace ruta {
namespace {

constexpr double earth_radius = 6371.0088;
constexpr double radians_per_degree = std::numbers::pi / 180;

// TSPLIB defines GEO with these constants, and its published optima depend on them.
constexpr double tsplib_radius = 6378.388;
constexpr double tsplib_pi = 3.141592;

double round_as(Rounding rounding, double distance) {
  if (rounding == Rounding::nearest) return std::floor(distance + 0.5);
  if (rounding == Rounding::dimacs) return std::floor(10 * distance + 1e-9) / 10;
  return distance;
}

double geo_radians(double degrees_minutes) {
  const double degrees = std::trunc(degrees_minutes);
  return tsplib_pi * (degrees + 5 * (degrees_minutes - degrees) / 3) / 180;
}

double geo(const Point& a, const Point& b) {
  const double across = std::cos(geo_radians(a.y) - geo_radians(b.y));
  const double apart = std::cos(geo_radians(a.x) - geo_radians(b.x));
  const double together = std::cos(geo_radians(a.x) + geo_radians(b.x));
  const double cosine = ((1 + across) * apart - (1 - across) * together) / 2;
  return std::floor(tsplib_radius * std::acos(std::clamp(cosine, -1.0, 1.0)) + 1);
}

double haversine(const Point& a, const Point& b) {
  const double north = std::sin((b.y - a.y) * radians_per_degree / 2);
  const double east = std::sin((b.x - a.x) * radians_per_degree / 2);
  const double shrink = std::cos(a.y * radians_per_degree) * std::cos(b.y * radians_per_degree);
  const double half_chord = std::sqrt(north * north + shrink * east * east);
  return 2 * earth_radius * std::asin(std::min(1.0, half_chord));
}

double squared_distance(const Point& a, const Point& b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z);
}

double between(const Problem& problem, const Point& a, const Point& b) {
  const double x = std::abs(a.x - b.x);
  const double y = std::abs(a.y - b.y);
  const double z = std::abs(a.z - b.z);
  const double squared = squared_distance(a, b);
  switch (problem.metric) {
    case Metric::great_circle:
      return round_as(problem.rounding, haversine(a, b));
    case Metric::ceiling:
      return std::ceil(std::sqrt(squared));
    case Metric::manhattan:
      return round_as(Rounding::nearest, x + y + z);
    case Metric::maximum:
      return round_as(Rounding::nearest, std::max({x, y, z}));
    case Metric::att:
      return std::ceil(std::sqrt(squared / 10));
    case Metric::geo:
      return geo(a, b);
    default:
      return round_as(problem.rounding, std::sqrt(squared));
  }
}

Point on_sphere(double latitude, double longitude) {
  return {std::cos(latitude) * std::cos(longitude), std::cos(latitude) * std::sin(longitude),
          std::sin(latitude)};
}

Point location(const Problem& problem, int stop) {
  return problem.stops[stop].location.value_or(Point{});
}

}  // namespace

double measure(const Problem& problem, int from, int to) {
  if (from == to) return 0;
  if (problem.metric == Metric::matrix) return problem.distances[from * problem.stops.size() + to];
  return between(problem, location(problem, from), location(problem, to));
}

Ruler::Ruler(const Problem& problem, std::vector<int> stops)
    : problem_(problem), stops_(std::move(stops)) {
  for (const int stop : stops_) points_.push_back(location(problem, stop));
}

void Ruler::measure_from(std::size_t from, std::span<double> row) const {
  const Point here = points_[from];
  const Rounding rounding = problem_.rounding;
  if (problem_.metric == Metric::euclidean) {
    for (std::size_t to = 0; to < row.size(); ++to) {
      row[to] = round_as(rounding, std::sqrt(squared_distance(here, points_[to])));
    }
    return;
  }
  for (std::size_t to = 0; to < row.size(); ++to) {
    row[to] = measure(problem_, stops_[from], stops_[to]);
  }
}

double diameter_bound(const Problem& problem) {
  double radius = 0;
  for (int stop = 0; stop < std::ssize(problem.stops); ++stop) {
    radius = std::max(radius, measure(problem, problem.depot, stop));
  }
  return 2 * radius + 2;  // The triangle inequality, but for rounding.
}

Point embed(const Problem& problem, int stop) {
  const Point point = location(problem, stop);
  if (problem.metric == Metric::geo) return on_sphere(geo_radians(point.x), geo_radians(point.y));
  if (problem.metric == Metric::great_circle) {
    return on_sphere(point.y * radians_per_degree, point.x * radians_per_degree);
  }
  return point;
}

}  // namespace ruta
