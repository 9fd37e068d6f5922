#include "ruta/io/input/roads.hpp"

#include <fmt/ranges.h>

#include <cmath>

#include "ruta/io/input/cells/units.hpp"
#include "ruta/problem/metric.hpp"

namespace ruta::io {
namespace {

void warn_of_some(const Text& file, std::string_view what, std::vector<std::string> names) {
  constexpr std::size_t most_named = 20;
  if (names.empty()) return;
  const std::size_t more = names.size() - std::min(names.size(), most_named);
  names.resize(names.size() - more);
  file.warn(whole_file, "{}: {}{}", what, fmt::format("{}", fmt::join(names, ", ")),
            more > 0 ? fmt::format(" and {} more", more) : "");
}

void warn_of_poor_roads(const RoadMatrices& roads, std::span<const std::string> names,
                        const Text& file) {
  constexpr double far_metres = 250;
  const std::size_t size = names.size();
  std::vector<std::size_t> closed(size);
  for (std::size_t cell = 0; cell < size * size; ++cell) {
    if (roads.seconds[cell] != unlimited) continue;
    ++closed[cell / size];
    ++closed[cell % size];
  }
  std::vector<std::string> far;
  std::vector<std::string> cut_off;
  for (std::size_t place = 0; place < size; ++place) {
    if (roads.off_road[place] > far_metres)
      far.push_back(fmt::format("{} ({:.0f} m)", names[place], roads.off_road[place]));
    if (size > 1 && closed[place] >= size - 1) cut_off.push_back(names[place]);
  }
  warn_of_some(file, "far from any road, and taken to be at the nearest", far);
  warn_of_some(file, "no road leads to or from most other stops, so those legs are closed",
               cut_off);
}

/// To three decimals, which the search can add up exactly and a saved matrix can hold.
std::vector<double> in_larger_unit(std::vector<double> matrix, double per_unit) {
  for (double& value : matrix) value = std::round(value / per_unit * 1000) / 1000;
  return matrix;
}

}  // namespace

RoadMatrices fetch_roads(const RoadSource& source, std::span<const std::optional<Point>> places,
                         std::span<const std::string> names, std::string_view need,
                         const Text& file) {
  if (places.size() > most_matrix_stops) {
    file.fail(whole_file, "there are {} places, and a matrix may have {} at most", places.size(),
              most_matrix_stops);
  }
  std::vector<Point> points;
  for (const std::optional<Point>& place : places) {
    if (!place || std::abs(place->x) > 180 || std::abs(place->y) > 90) {
      file.fail(whole_file, "{}, and a routing server would need the longitude and latitude of {}",
                need, names[points.size()]);
    }
    points.push_back(*place);
  }
  RoadMatrices roads = source(points);
  const std::size_t cells = points.size() * points.size();
  if (roads.metres.size() != cells || roads.seconds.size() != cells)
    file.fail(whole_file, "the matrices of the roads are not of the stops' size");
  roads.off_road.resize(points.size());
  warn_of_poor_roads(roads, names, file);
  return roads;
}

void apply_roads(Problem& problem, const Text& file, const ReadOptions& options) {
  const bool takes_distances = options.matrix.empty();
  const bool takes_times = options.travel_times.empty() && !options.speed;
  if (!is_on_earth(problem)) file.fail(whole_file, "`osrm` needs latitudes and longitudes");
  if (!takes_distances && !takes_times) return;
  std::vector<std::optional<Point>> places;
  std::vector<std::string> names;
  for (int stop = 0; const Stop& it : problem.stops) {
    names.push_back(it.id.empty() ? std::to_string(stop) : it.id);
    places.push_back(it.location ? std::optional(map_position(problem, stop)) : std::nullopt);
    ++stop;
  }
  RoadMatrices roads = fetch_roads(options.roads, places, names, "`osrm` is given", file);
  if (takes_distances) {
    // Only the old metric could tell that some files put the latitude first.
    for (std::size_t stop = 0; stop < places.size(); ++stop)
      problem.stops[stop].location = places[stop];
    problem.geographic = true;
    problem.metric = Metric::matrix;
    problem.distances = in_larger_unit(std::move(roads.metres), 1000);
    problem.distance_unit = "km";
    problem.distance_scale = 1;
  }
  if (!takes_times) return;
  const std::optional<Unit> unit = find_unit(problem.time_unit, Dimension::time);
  problem.travel_times = in_larger_unit(std::move(roads.seconds), 60 * (unit ? unit->size : 1));
}

}  // namespace ruta::io
