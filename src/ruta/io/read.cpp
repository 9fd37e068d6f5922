#include "ruta/io/read.hpp"

#include <cmath>
#include <functional>
#include <set>

#include "ruta/io/files.hpp"
#include "ruta/io/input/fleet_table.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/wording.hpp"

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
           it.max_driving_time != unlimited || it.cost_per_time > 0;
  };
  return problem.max_duration || !problem.breaks.empty() ||
         std::ranges::any_of(problem.fleet, does) ||
         std::ranges::any_of(problem.stops, [](const Stop& stop) { return stop.release > 0; });
}

void apply_travel_times(Problem& problem, const Text& file, const ReadOptions& options) {
  const bool in_minutes = problem.clock_times || problem.geographic;
  const bool has_windows = has_times_of_day(problem);
  for (Vehicle& vehicle : problem.fleet) {
    if (vehicle.speed && in_minutes) *vehicle.speed /= 60;
  }
  if (!options.travel_times.empty()) {
    if (options.speed) file.fail(whole_file, "give --speed or --travel-times, not both");
    problem.travel_times =
        matrix_from(options.travel_times, Quantity::time, problem, file, options);
  } else if (options.speed) {
    if (!std::isfinite(*options.speed) || *options.speed <= 0) {
      file.fail(whole_file, "--speed must be above 0");
    }
    problem.speed = *options.speed / (in_minutes ? 60 : 1);
  } else if (problem.fleet.empty() ||
             !std::ranges::all_of(problem.fleet,
                                  std::bind_front(has_own_times, std::cref(problem)))) {
    if (in_minutes && (has_windows || problem.clock_times || limits_or_prices_time(problem))) {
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
  if (options.collections_last && problem.collections == Collections::mixed)
    problem.collections = Collections::last;
  problem.max_duration = options.max_duration;
  problem.breaks = options.breaks;
  problem.clock_times = problem.clock_times || options.clock_times;
  problem.reload = options.reload;
  problem.allow_unserved = options.allow_unserved;
}

/// Beside a table's limits on distance, --max-length is only the value of an empty cell.
void yield_length_to_table(Problem& problem, const ReadOptions& options) {
  const auto has_none = [](const Vehicle& vehicle) { return vehicle.max_distance == unlimited; };
  if (!options.max_length || std::ranges::all_of(problem.fleet, has_none)) return;
  for (Vehicle& vehicle : problem.fleet) {
    if (has_none(vehicle)) vehicle.max_distance = *options.max_length;
  }
  problem.max_length = unlimited;
}

/// One --break may suit only some of a fleet's shifts, but one that suits none is a mistake.
void check_common_breaks(const Instance& instance) {
  const Problem& problem = instance.problem();
  const auto first =
      std::ranges::find_if(problem.fleet, [](const Vehicle& it) { return !it.breaks; });
  if (first == problem.fleet.end()) return;
  for (const Break& pause : problem.breaks) {
    const auto takes_it = [&](const Fleet::Kind& kind) {
      const Window shift = kind.terms.shift;
      return std::ranges::count(*kind.terms.breaks, pause) > 0 &&
             pause.begins.closes >= shift.opens &&
             pause.begins.opens + pause.duration <= shift.closes;
    };
    if (std::ranges::any_of(instance.fleet().kinds(), takes_it)) continue;
    throw InputError(fmt::format(
        "{}{}the --break from {} to {} is outside the shift of every vehicle that has no breaks of "
        "its own",
        first->source, first->source.empty() ? "" : ": ", format_time(problem, pause.begins.opens),
        format_time(problem, pause.begins.closes)));
  }
}

void note_idle_depots(const Instance& instance, const Text& file) {
  std::set<int> used{instance.depot()};
  for (const Fleet::Kind& kind : instance.fleet().kinds()) {
    used.insert({kind.start, kind.end, kind.terms.start.value_or(kind.start)});
    used.insert(kind.terms.reloads_at->begin(), kind.terms.reloads_at->end());
  }
  Route idle;
  for (int stop = 0; stop < instance.size(); ++stop) {
    if (!instance.is_customer(stop) && !used.contains(stop)) idle.push_back(stop);
  }
  if (!idle.empty())
    file.note("depots where no vehicle starts, ends or reloads: " + list_stops(instance, idle));
}

void note_idle_priorities(const Problem& problem, const Text& file) {
  const auto has_priority = [](const Stop& stop) { return stop.priority > 0; };
  if (!problem.allow_unserved && std::ranges::any_of(problem.stops, has_priority))
    file.note("priorities count only with --allow-unserved");
}

/// Some of the problem's faults name a file and a line of their own.
Instance validate(Problem problem, const Text& file) {
  const std::string source = problem.fleet.empty() ? "" : problem.fleet.front().source;
  try {
    return Instance(std::move(problem));
  } catch (const InputError& error) {
    const std::string_view cause = error.what();
    if (!source.empty() && cause.starts_with(source.substr(0, source.rfind(':') + 1))) throw;
    file.fail(whole_file, "{}", cause);
  }
}

/// A plan names vehicles and stops, so it takes an instance to read it.
Instance with_locks(Problem problem, const Text& file, const Text& plan) {
  problem.locked = {{}};  // So that routes keep their numbers.
  const Instance unlocked = validate(std::move(problem), file);
  const StatedSolution locks = read_plan(plan, unlocked);
  if (!locks.unknown_stops.empty())
    plan.fail(whole_file, "the locked stop {} is not in the problem",
              in_quotes(locks.unknown_stops.front()));
  if (!locks.unknown_vehicles.empty())
    plan.fail(whole_file, "the locked vehicle {} is not in the fleet",
              in_quotes(locks.unknown_vehicles.front()));
  problem = unlocked.problem();
  problem.locked = locks.routes;
  return validate(std::move(problem), plan);
}

Problem read_problem(const Text& file, const ReadOptions& options, const FleetTable* fleet) {
  const bool vrplib = is_vrplib(file);
  if (!vrplib && !is_solomon(file)) return read_stop_table(file, options, fleet);
  if (options.decimal_mark == ',' && options.matrix.empty() && options.travel_times.empty() &&
      fleet == nullptr) {
    file.fail(whole_file, "--decimal-mark applies only to tables");
  }
  return vrplib ? read_vrplib(file, options) : read_solomon(file, options);
}

}  // namespace

Instance complete(Problem problem, const Text& file, const ReadOptions& options,
                  const FleetTable* fleet) {
  if (problem.name.empty()) problem.name = std::filesystem::path(file.name()).stem();
  if (options.rounding) problem.rounding = *options.rounding;
  if (!options.matrix.empty()) {
    problem.metric = Metric::matrix;
    problem.distances = matrix_from(options.matrix, Quantity::distance, problem, file, options);
  }
  if (fleet != nullptr) fleet->add_to(problem, options);
  apply_limits(problem, options);
  if (fleet != nullptr) yield_length_to_table(problem, options);
  apply_travel_times(problem, file, options);
  if (!options.rules.empty()) problem.rules = read_rules(file.companion(options.rules), problem);
  Instance instance = options.lock.empty()
                          ? validate(std::move(problem), file)
                          : with_locks(std::move(problem), file, file.companion(options.lock));
  check_common_breaks(instance);
  note_idle_depots(instance, file);
  note_idle_priorities(instance.problem(), file);
  return instance;
}

}  // namespace io

Instance read_instance(const std::filesystem::path& file, const ReadOptions& options,
                       std::vector<std::string>* notes,
                       std::vector<std::filesystem::path>* other_files) {
  if (options.decimal_mark && options.decimal_mark != '.' && options.decimal_mark != ',') {
    throw InputError("--decimal-mark must be . or ,");
  }
  const io::Text text(file, read_file(file), options.encoding, notes);
  if (options.fleet.empty())
    return io::complete(io::read_problem(text, options, nullptr), text, options);
  const io::Text vehicles = text.companion(options.fleet);
  const io::FleetTable fleet(vehicles);
  if (other_files != nullptr) std::ranges::copy(fleet.files(), std::back_inserter(*other_files));
  return io::complete(io::read_problem(text, options, &fleet), text, options, &fleet);
}

StatedSolution read_solution(const std::filesystem::path& file, const Instance& instance,
                             const std::string& encoding) {
  return io::read_plan(io::Text(file, read_file(file), encoding), instance);
}

}  // namespace ruta
