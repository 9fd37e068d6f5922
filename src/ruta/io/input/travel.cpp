#include "ruta/io/input/travel.hpp"

#include <cmath>
#include <functional>
#include <unordered_map>

#include "ruta/io/input/day_options.hpp"
#include "ruta/problem/metric.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::io {
namespace {

bool has_own_times(const Problem& problem, const Vehicle& vehicle) {
  return vehicle.speed ||
         (vehicle.profile && !problem.profiles[*vehicle.profile].travel_times.empty());
}

bool has_times_of_day(const Problem& problem) {
  const auto is_bounded = [](const Window& window) {
    return window.opens > 0 || window.closes != unlimited;
  };
  return std::ranges::any_of(problem.stops, is_bounded, &Stop::window) ||
         std::ranges::any_of(problem.fleet, is_bounded, &Vehicle::shift);
}

bool limits_or_prices_time(const Problem& problem) {
  const auto does = [](const Vehicle& it) {
    return it.max_duration || (it.breaks && !it.breaks->empty()) ||
           it.max_driving_time != unlimited || it.cost_per_time > 0 || it.overtime_after || it.rest;
  };
  return problem.max_duration || !problem.breaks.empty() ||
         std::ranges::any_of(problem.fleet, does) ||
         std::ranges::any_of(problem.stops,
                             [](const Stop& stop) { return stop.release > 0 || stop.max_ride; });
}

bool is_in_minutes(const Problem& problem, const ReadOptions& options) {
  return problem.clock_times || problem.geographic || options.clock_times;
}

double largest_time(const Problem& problem) {
  double largest = 0;
  for (const Stop& stop : problem.stops) {
    const double closes = last_closing(stop);
    largest = std::max({largest, stop.service, stop.window.opens, closes < unlimited ? closes : 0});
  }
  return largest;
}

/// Bare times are minutes, unless they are plainly in the unit that the matrix names.
void adopt_time_unit(Problem& problem, const Unit& unit, const Text& file) {
  const double largest = largest_time(problem);
  const bool agrees =
      largest == 0 || (unit.size < 1 ? largest > 2 * minutes_in_day : largest <= 48);
  problem.time_unit = agrees ? unit.name : "min";
  if (largest == 0 || unit.size == 1) return;
  file.warn(
      whole_file,
      "the travel times are in {}, and the stops' times have no unit, so those are taken as {}",
      unit.name, problem.time_unit);
}

/// Nobody drives at 30 metres an hour.
double speed_per_unit_of_time(double speed, const Problem& problem, const Text& file) {
  if (!problem.clock_times && !problem.geographic) return speed;
  if (problem.distance_unit != "m" || speed >= 500) return speed / 60;
  file.warn(whole_file, "the distances are in metres, but the speed {} is taken as km/h",
            format_number(speed));
  return 1000 * speed / 60;
}

std::string describe_distances(const Problem& problem) {
  const std::string_view unit = distance_unit(problem);
  std::string text = "distances";
  if (!unit.empty()) text += fmt::format(" in {}", unit);
  if (problem.distance_scale != 1) text += " times " + format_number(problem.distance_scale);
  if (problem.metric == Metric::matrix) return text + " from a matrix";
  const bool may_choose =
      problem.metric == Metric::euclidean || problem.metric == Metric::great_circle;
  text += may_choose ? " in straight lines" : " by the file's formula";
  if (may_choose && problem.rounding == Rounding::exact) return text;
  return text +
         (may_choose && problem.rounding == Rounding::dimacs ? ", cut to tenths" : ", rounded");
}

/// For each stop, its row or its column.
std::vector<std::size_t> lines_of(const std::vector<std::string>& ids, const Problem& problem,
                                  std::string_view line, const Text& file) {
  std::unordered_map<std::string_view, std::size_t> lines;
  for (const std::string& id : ids) {
    if (!lines.emplace(id, lines.size()).second)
      file.fail(whole_file, "two {}s are for {}", line, in_quotes(id));
  }
  std::vector<std::size_t> found;
  for (const Stop& stop : problem.stops) {
    const auto own = lines.find(stop.id);
    if (own == lines.end()) file.fail(whole_file, "no {} is for {}", line, in_quotes(stop.id));
    found.push_back(own->second);
  }
  return found;
}

std::vector<double> in_order_of_stops(const MatrixInMemory& matrix, const Problem& problem,
                                      const Text& file) {
  const std::size_t size = problem.stops.size();
  const std::size_t width = matrix.column_ids.empty() ? size : matrix.column_ids.size();
  if (matrix.values.size() != width * (matrix.row_ids.empty() ? size : matrix.row_ids.size())) {
    file.fail(whole_file, "it has {} rows, but there are {} stops with the depot",
              std::llround(std::sqrt(matrix.values.size())), size);
  }
  if (matrix.row_ids.empty()) return {matrix.values.begin(), matrix.values.end()};
  const std::vector<std::size_t> columns = lines_of(matrix.column_ids, problem, "column", file);
  std::vector<double> values;
  values.reserve(size * size);
  for (const std::size_t row : lines_of(matrix.row_ids, problem, "row", file)) {
    for (const std::size_t column : columns) values.push_back(matrix.values[row * width + column]);
  }
  return values;
}

/// Before the first, the speed holds if one is given.
void read_timed_matrices(Problem& problem, Files& files, const ReadOptions& options) {
  for (const auto& [from, path] : options.day.travel_times_from) {
    problem.travel_times_from.push_back(
        {from, read_matrix_file(files, path, Quantity::time, problem, options)});
  }
  if (problem.travel_times_from.empty() || !options.speed) return;
  problem.travel_times.clear();
  for (int from = 0; from < std::ssize(problem.stops); ++from) {
    for (int to = 0; to < std::ssize(problem.stops); ++to)
      problem.travel_times.push_back(measure(problem, from, to) / problem.speed);
  }
}

}  // namespace

std::vector<double> read_matrix_file(Files& files, const std::filesystem::path& path,
                                     Quantity quantity, Problem& problem,
                                     const ReadOptions& options) {
  if (const auto given = options.matrices.find(path); given != options.matrices.end())
    return in_order_of_stops(given->second, problem, Text(path, "matrix"));
  const bool is_time = quantity == Quantity::time;
  const Text file =
      files.open(path, {is_time ? "travel times" : "distances",
                        is_time ? time_sheets : distance_sheets, [](const Text&) { return true; }});
  auto [values, unit] = read_matrix(file, problem, quantity, options);
  if (!unit) return std::move(values);
  if (is_time && problem.time_unit.empty() && !is_in_minutes(problem, options))
    adopt_time_unit(problem, *unit, file);
  if (!is_time && problem.metric == Metric::matrix && problem.distances.empty())
    problem.distance_unit = unit->name;
  const std::string_view own = !is_time ? distance_unit(problem) : problem.time_unit;
  const std::optional<Unit> wanted =
      find_unit(is_time && own.empty() ? "min" : own, is_time ? Dimension::time : unit->dimension);
  // Dividing keeps whole minutes whole.
  const double per_unit = conversion(wanted, unit).value_or(1);
  for (double& value : values) value /= per_unit;
  return std::move(values);
}

void apply_travel_times(Problem& problem, const Text& file, Files& files,
                        const ReadOptions& options) {
  const bool in_minutes = is_in_minutes(problem, options);
  const bool has_windows = has_times_of_day(problem);
  for (Vehicle& vehicle : problem.fleet) {
    if (vehicle.speed) vehicle.speed = speed_per_unit_of_time(*vehicle.speed, problem, file);
  }
  if (!options.travel_times.empty()) {
    if (options.speed) file.fail(whole_file, "give `speed` or `travel_times`, not both");
    problem.travel_times =
        read_matrix_file(files, options.travel_times, Quantity::time, problem, options);
  } else if (options.speed) {
    if (!std::isfinite(*options.speed) || *options.speed <= 0) {
      file.fail(whole_file, "`speed` must be above 0");
    }
    problem.speed = speed_per_unit_of_time(*options.speed, problem, file);
    problem.travel_times.clear();
  } else if (!options.roads && problem.travel_times.empty() &&
             options.day.travel_times_from.empty() &&
             (problem.fleet.empty() ||
              !std::ranges::all_of(problem.fleet,
                                   std::bind_front(has_own_times, std::cref(problem))))) {
    if (in_minutes && (has_windows || problem.clock_times || limits_or_prices_time(problem) ||
                       needs_times(options.day))) {
      file.fail(whole_file, "the times need `speed` ({} per hour) or `travel_times` (minutes)",
                problem.metric == Metric::great_circle ? "km" : "distance");
    }
    return;
  }
  read_timed_matrices(problem, files, options);
  // No window sets the style, so show the time since departure in hours and minutes.
  if (in_minutes && !has_windows) problem.clock_times = true;
}

std::string describe_units(const Problem& problem, const ReadOptions& options) {
  std::string text = describe_distances(problem);
  if (options.roads && options.matrix.empty()) text = "distances in km by road";
  const bool in_minutes = is_in_minutes(problem, options);
  const bool has_speed = options.speed || !problem.travel_times.empty();
  if (!has_speed && !problem.clock_times && !has_times_of_day(problem)) return text;
  text += "; times in ";
  text += in_minutes ? "minutes" : (problem.time_unit.empty() ? "plain units" : problem.time_unit);
  if (problem.first_day) text += " from " + format_moment(problem, 0);
  if (!problem.travel_times.empty()) return text + ", with drives from a matrix";
  const auto has_own = std::bind_front(has_own_times, std::cref(problem));
  if (!problem.fleet.empty() && (!has_speed || std::ranges::all_of(problem.fleet, has_own)))
    return text;
  const std::string_view unit = distance_unit(problem);
  return fmt::format("{}, at {} {} per {}", text,
                     format_number(problem.speed * (in_minutes ? 60 : 1)),
                     unit.empty() ? "of distance" : unit, in_minutes ? "hour" : "unit of time");
}

}  // namespace ruta::io
