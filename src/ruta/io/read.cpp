#include "ruta/io/read.hpp"

#include <cmath>

#include "ruta/io/files.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta {
namespace io {
namespace {

std::vector<double> matrix_from(const std::filesystem::path& path, Quantity quantity,
                                const Problem& problem, const Text& file,
                                const ReadOptions& options) {
  if (problem.stops.size() > most_matrix_stops) {
    file.fail(whole_file, "there are {} stops, and a matrix may have {} at most",
              problem.stops.size(), most_matrix_stops);
  }
  return read_matrix(file.companion(path), problem.stops, quantity, options.decimal_mark);
}

void apply_travel_times(Problem& problem, const Text& file, const ReadOptions& options) {
  const bool in_minutes = problem.clock_times || problem.geographic;
  const bool has_windows = std::ranges::any_of(problem.stops, [](const Stop& stop) {
    return stop.window.opens > 0 || stop.window.closes != unlimited;
  });
  if (!options.travel_times.empty()) {
    if (options.speed) file.fail(whole_file, "give --speed or --travel-times, not both");
    problem.travel_times =
        matrix_from(options.travel_times, Quantity::time, problem, file, options);
  } else if (options.speed) {
    if (!std::isfinite(*options.speed) || *options.speed <= 0) {
      file.fail(whole_file, "--speed must be above 0");
    }
    problem.speed = *options.speed / (in_minutes ? 60 : 1);
  } else {
    if (in_minutes && (has_windows || problem.clock_times)) {
      file.fail(whole_file, "the times need --speed ({} per hour) or --travel-times (minutes)",
                problem.metric == Metric::great_circle ? "km" : "distance");
    }
    return;
  }
  // No window sets the style, so show the time since departure in hours and minutes.
  if (in_minutes && !has_windows) problem.clock_times = true;
}

void apply_limits(Problem& problem, const ReadOptions& options) {
  if (options.vehicles) problem.vehicles = options.vehicles;
  if (options.max_stops) problem.max_stops = options.max_stops;
  if (options.max_length) problem.max_length = *options.max_length;
  if (options.open_routes) problem.open_routes = true;
}

Problem read_problem(const Text& file, const ReadOptions& options) {
  const bool vrplib = is_vrplib(file);
  if (!vrplib && !is_solomon(file)) return read_stop_table(file, options);
  if (options.decimal_mark == ',' && options.matrix.empty() && options.travel_times.empty()) {
    file.fail(whole_file, "--decimal-mark applies only to tables");
  }
  return vrplib ? read_vrplib(file, options) : read_solomon(file, options);
}

}  // namespace

Instance complete(Problem problem, const Text& file, const ReadOptions& options) {
  if (problem.name.empty()) problem.name = std::filesystem::path(file.name()).stem();
  if (options.rounding) problem.rounding = *options.rounding;
  if (!options.matrix.empty()) {
    problem.metric = Metric::matrix;
    problem.distances = matrix_from(options.matrix, Quantity::distance, problem, file, options);
  }
  apply_travel_times(problem, file, options);
  apply_limits(problem, options);
  if (!options.rules.empty()) problem.rules = read_rules(file.companion(options.rules), problem);
  try {
    return Instance(std::move(problem));
  } catch (const InputError& error) {
    file.fail(whole_file, "{}", error.what());
  }
}

}  // namespace io

Instance read_instance(const std::filesystem::path& file, const ReadOptions& options,
                       std::vector<std::string>* notes) {
  if (options.decimal_mark && options.decimal_mark != '.' && options.decimal_mark != ',') {
    throw InputError("--decimal-mark must be . or ,");
  }
  const io::Text text(file, read_file(file), options.encoding, notes);
  return io::complete(io::read_problem(text, options), text, options);
}

StatedSolution read_solution(const std::filesystem::path& file, const Instance& instance,
                             const std::string& encoding) {
  return io::read_plan(io::Text(file, read_file(file), encoding), instance);
}

}  // namespace ruta
