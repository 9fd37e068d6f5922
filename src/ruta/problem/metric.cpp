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

double decimal_degrees(double degrees_minutes) {
  const double degrees = std::trunc(degrees_minutes);
  return degrees + 5 * (degrees_minutes - degrees) / 3;
}

double geo_radians(double degrees_minutes) {
  return tsplib_pi * decimal_degrees(degrees_minutes) / 180;
}

double geo(const Point& a, const Point& b) {
  const double across = std::cos(geo_radians(a.y) - geo_radians(b.y));
  const double apart = std::cos(geo_radians(a.x) - geo_radians(b.x));
  const double together = std::cos(geo_radians(a.x) + geo_radians(b.x));
  const double cosine = ((1 + across) * apart - (1 - across) * together) / 2;
  return std::floor(tsplib_radius * std::acos(std::clamp(cosine, -1.0, 1.0)) + 1);
}

/// Within a day's drive, a few terms of the series are as exact as the library's sine and arcsine,
/// and several times as quick.
constexpr double small_angle = 0.03;

double sine(double x) {
  if (std::abs(x) > small_angle) return std::sin(x);
  const double xx = x * x;
  return x + x * xx * (-1.0 / 6 + xx * (1.0 / 120 + xx * (-1.0 / 5040)));
}

double arcsine(double x) {
  if (x > small_angle) return std::asin(std::min(1.0, x));
  const double xx = x * x;
  return x + x * xx * (1.0 / 6 + xx * (3.0 / 40 + xx * (5.0 / 112 + xx * (35.0 / 1152))));
}

/// In radians, between two points in degrees east and north.
double central_angle(const Point& a, const Point& b) {
  const double north = sine((b.y - a.y) * radians_per_degree / 2);
  const double east = sine((b.x - a.x) * radians_per_degree / 2);
  const double middle = std::cos((a.y + b.y) * radians_per_degree / 2);
  const double shrink = middle * middle - north * north;  // The product of the two cosines.
  return 2 * arcsine(std::sqrt(std::max(0.0, north * north + shrink * east * east)));
}

/// Kilometres, with Andoyer's correction for the Earth's flattening (Meeus, Astronomical
/// Algorithms).
double on_ellipsoid(const Point& a, const Point& b) {
  constexpr double equator_radius = 6378.137;
  constexpr double flattening = 1 / 298.257;
  const auto sine_squared = [](double radians) { return std::pow(std::sin(radians), 2); };
  const double angle = central_angle(a, b);
  const double near = sine_squared(angle / 2);
  if (near == 0 || near == 1) return equator_radius * angle;
  const double middle = sine_squared((a.y + b.y) * radians_per_degree / 2);
  const double apart = sine_squared((a.y - b.y) * radians_per_degree / 2);
  const double ratio = 3 * std::sin(angle) / angle;
  const double correction = (ratio - 1) * middle * (1 - apart) / (2 * (1 - near)) -
                            (ratio + 1) * (1 - middle) * apart / (2 * near);
  return equator_radius * angle * (1 + flattening * std::clamp(correction, -3.0, 3.0));
}

bool has_latitude_first(Metric metric) {
  return metric == Metric::geo || metric == Metric::geom || metric == Metric::geo_meeus ||
         metric == Metric::geom_meeus;
}

Point east_and_north(const Problem& problem, const Point& at) {
  if (has_degrees_and_minutes(problem)) return {decimal_degrees(at.y), decimal_degrees(at.x)};
  return has_latitude_first(problem.metric) ? Point{at.y, at.x} : at;
}

double over_globe(const Problem& problem, const Point& from, const Point& to) {
  const Point a = east_and_north(problem, from);
  const Point b = east_and_north(problem, to);
  if (problem.metric == Metric::geom)
    return std::floor(1000 * tsplib_radius * central_angle(a, b) + 1);
  return round_as(Rounding::nearest, resolution(problem) * on_ellipsoid(a, b));
}

double squared_distance(const Point& a, const Point& b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z);
}

double between(const Problem& problem, const Point& a, const Point& b) {
  const double x = std::abs(a.x - b.x);
  const double y = std::abs(a.y - b.y);
  const double z = std::abs(a.z - b.z);
  const double squared = squared_distance(a, b);
  const double scale = problem.distance_scale;
  const auto wrapped = [](double gap, double side) { return std::abs(std::remainder(gap, side)); };
  switch (problem.metric) {
    case Metric::great_circle:
      return round_as(problem.rounding, earth_radius * central_angle(a, b));
    case Metric::ceiling:
      return std::ceil(scale * std::sqrt(squared));
    case Metric::floor:
      return std::floor(scale * std::sqrt(squared));
    case Metric::manhattan:
      return round_as(Rounding::nearest, scale * (x + y + z));
    case Metric::maximum:
      return round_as(Rounding::nearest, scale * std::max({x, y, z}));
    case Metric::att:
      return std::ceil(scale * std::sqrt(squared / 10));
    case Metric::torus:
      return round_as(Rounding::nearest, scale * std::hypot(wrapped(x, problem.torus_side),
                                                            wrapped(y, problem.torus_side),
                                                            wrapped(z, problem.torus_side)));
    case Metric::xray1:
      return round_as(Rounding::nearest, 100 * std::max({wrapped(x, 360), y, z}));
    case Metric::xray2:
      return round_as(Rounding::nearest,
                      100 * std::max({wrapped(x, 360) / 1.25, y / 1.5, z / 1.15}));
    case Metric::geo:
      return geo(a, b);
    case Metric::geom:
    case Metric::geo_meeus:
    case Metric::geom_meeus:
      return over_globe(problem, a, b);
    default:
      return round_as(problem.rounding, scale * std::sqrt(squared));
  }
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
      row[to] = round_as(rounding,
                         problem_.distance_scale * std::sqrt(squared_distance(here, points_[to])));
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
  // The triangle inequality, but for rounding and for what Andoyer's formula leaves out.
  const bool is_approximate =
      problem.metric == Metric::geo_meeus || problem.metric == Metric::geom_meeus;
  return std::ceil(is_approximate ? 0.05 * radius : 0) + 2 * radius + 2;
}

bool has_symmetric_legs(const Problem& problem) {
  constexpr std::size_t tile = 32;  // So that the way back is in the cache.
  const std::size_t size = problem.stops.size();
  const auto is_mirrored = [&](const std::vector<double>& matrix, const auto& are_alike) {
    for (std::size_t left = 0; !matrix.empty() && left < size; left += tile) {
      for (std::size_t from = left; from < size; ++from) {
        for (std::size_t to = left; to < std::min(from, left + tile); ++to) {
          if (!are_alike(matrix[from * size + to], matrix[to * size + from])) return false;
        }
      }
    }
    return true;
  };
  return is_mirrored(problem.distances, std::equal_to()) &&
         is_mirrored(problem.travel_times, [](double there, double back) {
           return (there == unlimited) == (back == unlimited);
         });
}

bool is_on_earth(const Problem& problem) {
  return problem.geographic || problem.metric == Metric::great_circle ||
         has_latitude_first(problem.metric);
}

bool has_degrees_and_minutes(const Problem& problem) {
  return problem.metric == Metric::geo || problem.metric == Metric::geo_meeus;
}

double resolution(const Problem& problem) {
  if (problem.metric == Metric::geom || problem.metric == Metric::geom_meeus) return 1000;
  if (problem.metric == Metric::xray1 || problem.metric == Metric::xray2) return 100;
  return problem.distance_scale;
}

Point map_position(const Problem& problem, int stop) {
  return east_and_north(problem, location(problem, stop));
}

Point on_sphere(const Point& position) {
  const double longitude = position.x * radians_per_degree;
  const double latitude = position.y * radians_per_degree;
  return {std::cos(latitude) * std::cos(longitude), std::cos(latitude) * std::sin(longitude),
          std::sin(latitude)};
}

Point embed(const Problem& problem, int stop) {
  const bool is_round =
      problem.metric == Metric::great_circle || has_latitude_first(problem.metric);
  return is_round ? on_sphere(map_position(problem, stop)) : location(problem, stop);
}

}  // namespace ruta
