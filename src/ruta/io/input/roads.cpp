#include "ruta/io/input/roads.hpp"

#include <fmt/ranges.h>

#include <cmath>

#include "ruta/io/input/cells/units.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/metric.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::io {
namespace {

std::string list_some(std::vector<std::string> names) {
  constexpr std::size_t most_named = 20;
  const std::size_t more = names.size() - std::min(names.size(), most_named);
  names.resize(names.size() - more);
  return fmt::format("{}{}", fmt::join(names, ", "),
                     more > 0 ? fmt::format(" and {} more", more) : "");
}

void warn_of_some(const Text& file, std::string_view what, std::vector<std::string> names) {
  if (!names.empty()) file.warn(whole_file, "{}: {}", what, list_some(std::move(names)));
}

/// A server would put such a place on the nearest road of its map, however far that is.
void refuse_strays(const RoadMatrices& roads, std::span<const std::string> names,
                   const Text& file) {
  std::vector<std::string> strays;
  for (std::size_t place = 0; place < names.size(); ++place) {
    if (roads.off_road[place] > farthest_from_road) strays.push_back(names[place]);
  }
  if (strays.empty()) return;
  throw RoadError(
      file.located({.code = Diagnostic::Code::bad_stop,
                    .text = fmt::format("the routing server has no road near {}; is that off its "
                                        "map, or are the latitude and the longitude swapped?",
                                        list_some(strays)),
                    .stop = strays.front()}));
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

/// A leg that is closed at one time of day is closed at all.
void add_departures(Problem& problem, std::span<const Point> points, const Text& file,
                    const ReadOptions& options) {
  if (!problem.time_unit.empty() && problem.time_unit != "min")
    file.fail(whole_file, "`departures` need times of day, but the stops' times are in {}",
              problem.time_unit);
  std::vector<double>& usual = problem.travel_times;
  for (const double minutes : options.departures) {
    std::vector<double> times =
        in_larger_unit(options.roads_at(points, problem.first_day, minutes).seconds, 60);
    if (times.size() != usual.size())
      file.fail(whole_file, "the matrices of the roads are not of the stops' size");
    problem.travel_times_from.push_back({minutes, std::move(times)});
  }
  std::vector<TimedMatrix>& all = problem.travel_times_from;
  for (std::size_t cell = 0; cell < usual.size(); ++cell) {
    const auto closes = [cell](const TimedMatrix& it) {
      return it.travel_times[cell] == unlimited;
    };
    if (usual[cell] != unlimited && std::ranges::none_of(all, closes)) continue;
    usual[cell] = unlimited;
    for (TimedMatrix& it : all) it.travel_times[cell] = unlimited;
  }
  const auto is_like_first = [&](const TimedMatrix& it) {
    return it.travel_times == (all.size() > 1 ? all.front().travel_times : usual);
  };
  if (std::ranges::all_of(all, is_like_first)) {
    file.warn(whole_file,
              "the routing server gives the same times for all `departures`; it needs predicted "
              "traffic, and a higher max_timedep_distance_matrix");
  }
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
  refuse_strays(roads, names, file);
  warn_of_poor_roads(roads, names, file);
  return roads;
}

void apply_roads(Problem& problem, const Text& file, const ReadOptions& options) {
  const bool takes_distances = options.matrix.empty();
  const bool takes_times = options.travel_times.empty() && !options.speed;
  if (!is_on_earth(problem))
    file.fail(whole_file, "a routing server needs latitudes and longitudes");
  if (!options.departures.empty() && (!takes_times || !options.day.travel_times_from.empty()))
    file.fail(whole_file,
              "`departures` cannot be used with `speed`, `travel_times` or `travel_times_from`");
  if (!takes_distances && !takes_times) return;
  std::vector<std::optional<Point>> places;
  std::vector<std::string> names;
  for (int stop = 0; const Stop& it : problem.stops) {
    names.push_back(it.id.empty() ? std::to_string(stop) : it.id);
    places.push_back(it.location ? std::optional(map_position(problem, stop)) : std::nullopt);
    ++stop;
  }
  RoadMatrices roads = fetch_roads(options.roads, places, names, "the roads are asked for", file);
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
  if (options.departures.empty() || !options.roads_at) return;
  std::vector<Point> points(places.size());
  std::ranges::transform(places, points.begin(),
                         [](const auto& it) { return it.value_or(Point{}); });
  add_departures(problem, points, file, options);
}

}  // namespace ruta::io
