#include "ruta/problem/validation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string_view>
#include <unordered_set>
#include <utility>

#include "ruta/problem/requirements.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta {
namespace {

void require_quantity(double value, std::string_view what, const Stop& stop) {
  if (is_quantity(value)) return;
  throw InputError({.code = Diagnostic::Code::bad_stop,
                    .text = fmt::format("the {} of stop {} is {}; it must be from 0 to 10^15", what,
                                        stop.id, value),
                    .field = std::string(what),
                    .stop = stop.id});
}

bool is_customer(const Problem& problem, int stop) {
  return stop >= 0 && stop < std::ssize(problem.stops) && !problem.stops[stop].is_depot;
}

void validate_loads(const Problem& problem, const Stop& stop, std::vector<double>& loads) {
  if (loads.empty()) loads.resize(problem.capacity.size());
  require(loads.size() == problem.capacity.size(),
          "stop {} has {} kinds of demand, but there are {} capacities", stop.id, loads.size(),
          problem.capacity.size());
  for (const double load : loads) require_quantity(load, "demand", stop);
}

void validate_location(const Problem& problem, const Stop& stop) {
  if (!stop.location) {
    require(problem.metric == Metric::matrix, "stop {} has no coordinates", stop.id);
    return;
  }
  const auto [x, y, z] = *stop.location;
  for (const double value : {x, y, z}) {
    require(is_quantity(std::abs(value)), "stop {} has the coordinate {}; the limit is 10^15",
            stop.id, value);
  }
  if (problem.metric != Metric::great_circle) return;
  require(std::abs(y) <= 90, "the latitude of stop {} is {}, outside -90 to 90", stop.id, y);
  require(std::abs(x) <= 180, "the longitude of stop {} is {}, outside -180 to 180", stop.id, x);
}

/// Also sorts the windows, and joins those that overlap.
void validate_times(const Problem& problem, Stop& stop) {
  require_quantity(stop.service, "service time", stop);
  require_quantity(stop.release, "release time", stop);
  const auto validate = [&](const Window& window) {
    require_quantity(window.opens, "opening time", stop);
    if (window.opens <= window.closes) return;
    throw InputError(fmt::format("the window of stop {} opens at {}, after it closes at {}",
                                 stop.id, format_time(problem, window.opens),
                                 format_time(problem, window.closes)));
  };
  validate(stop.window);
  if (stop.more_windows.empty()) return;
  std::vector<Window> windows = std::exchange(stop.more_windows, {});
  std::ranges::for_each(windows, validate);
  windows.push_back(stop.window);
  std::ranges::sort(windows, {}, &Window::opens);
  stop.window = windows.front();
  for (const Window& next : windows) {
    Window& last = stop.more_windows.empty() ? stop.window : stop.more_windows.back();
    if (next.opens <= last.closes) {
      last.closes = std::max(last.closes, next.closes);
    } else {
      stop.more_windows.push_back(next);
    }
  }
}

void validate_depot(const Stop& depot) {
  for (const std::vector<double>* loads : {&depot.demand, &depot.collect}) {
    for (const double load : *loads) {
      require(load == 0, "the depot, stop {}, has a demand of {}; it must have none", depot.id,
              load);
    }
  }
  require(depot.more_windows.empty(), "the depot, stop {}, has several windows; it may have one",
          depot.id);
  require(depot.prize == 0 && depot.release == 0 && depot.group.empty() && depot.vehicle.empty() &&
              depot.skills.empty(),
          "the depot, stop {}, has a prize, a release time, a group, a vehicle or skills, which "
          "only a customer may have",
          depot.id);
}

void validate_ids(Problem& problem) {
  std::unordered_set<std::string_view> ids;
  ids.reserve(problem.stops.size());
  for (Stop& stop : problem.stops) {
    if (stop.id.empty()) stop.id = std::to_string(ids.size());
    require(ids.insert(stop.id).second, "two stops have the id {}", stop.id);
  }
}

void validate_stop(const Problem& problem, Stop& stop) {
  validate_location(problem, stop);
  validate_loads(problem, stop, stop.demand);
  if (!stop.collect.empty()) validate_loads(problem, stop, stop.collect);
  if (std::ranges::all_of(stop.collect, [](double load) { return load == 0; }))
    stop.collect.clear();
  validate_times(problem, stop);
  require_quantity(stop.prize, "prize", stop);
  require(stop.priority >= 0 && stop.priority <= most_stops,
          "the priority of stop {} is {}; it must be from 0 to {}", stop.id, stop.priority,
          most_stops);
  std::ranges::sort(stop.skills);
  stop.skills.erase(std::unique(stop.skills.begin(), stop.skills.end()), stop.skills.end());
  if (stop.is_depot) validate_depot(stop);
}

void validate_matrix(const Problem& problem, std::vector<double>& matrix, std::string_view what) {
  const std::size_t size = problem.stops.size();
  require(size <= most_matrix_stops, "a matrix may have {} stops at most", most_matrix_stops);
  require(matrix.size() == size * size, "the {} matrix has {} entries, but {} stops need {}", what,
          matrix.size(), size, size * size);
  for (std::size_t from = 0; from < size; ++from) {
    matrix[from * size + from] = 0;
    for (std::size_t to = 0; to < size; ++to) {
      const double value = matrix[from * size + to];
      if (is_quantity(value) || value == unlimited) continue;
      throw InputError(fmt::format(
          "the {} from stop {} to stop {} is {}; it must be from 0 to 10^15, or inf for a "
          "closed leg",
          what, problem.stops[from].id, problem.stops[to].id, value));
    }
  }
}

void validate_handling(const Problem& problem, const Handling& handling) {
  for (const std::vector<double>* times : {&handling.extra, &handling.setup}) {
    require(times->empty() || times->size() == problem.stops.size(),
            "a handling has {} times, but there are {} stops", times->size(), problem.stops.size());
    for (std::size_t stop = 0; stop < times->size(); ++stop)
      require_quantity((*times)[stop], "handling time", problem.stops[stop]);
  }
}

void validate_limits(const Problem& problem) {
  require(problem.capacity.size() <= most_load_dimensions,
          "there may be {} load dimensions at most", most_load_dimensions);
  require(problem.load_names.empty() || problem.load_names.size() == problem.capacity.size(),
          "{} loads are named, but there are {} capacities", problem.load_names.size(),
          problem.capacity.size());
  for (const double capacity : problem.capacity) {
    require(capacity > 0, "the capacity is {}; it must be above 0", capacity);
  }
  require(problem.vehicles.value_or(1) >= 1, "the number of vehicles must be 1 or more");
  require(problem.max_stops.value_or(1) >= 1, "the limit on stops must be 1 or more");
  require(problem.max_length >= 0, "the limit on length is {}; it must not be negative",
          problem.max_length);
  require(problem.speed > 0 && std::isfinite(problem.speed), "the speed is {}; it must be above 0",
          problem.speed);
}

/// Row and column k of the result are row and column originals[k].
std::vector<double> among(const std::vector<double>& matrix, std::size_t size,
                          const std::vector<int>& originals) {
  if (matrix.empty()) return {};
  require(originals.size() <= most_matrix_stops, "a matrix may have {} stops at most",
          most_matrix_stops);
  std::vector<double> grown;
  grown.reserve(originals.size() * originals.size());
  for (const int from : originals) {
    for (const int to : originals) grown.push_back(matrix[from * size + to]);
  }
  return grown;
}

/// Gives `copy` all that the problem has by stop, but the stops themselves. It may be the problem.
void copy_places(const Problem& problem, std::size_t size, const std::vector<int>& originals,
                 Problem& copy) {
  const auto matrix = [&](const std::vector<double>& it) { return among(it, size, originals); };
  const auto list = [&](const std::vector<double>& times) {
    std::vector<double> own;
    for (const int stop : times.empty() ? std::vector<int>{} : originals)
      own.push_back(times[stop]);
    return own;
  };
  const auto each = [](const auto& all, auto& copies, const auto& copy_one) {
    copies.resize(all.size());
    std::ranges::transform(all, copies.begin(), copy_one);
  };
  copy.distances = matrix(problem.distances);
  copy.travel_times = matrix(problem.travel_times);
  each(problem.travel_times_from, copy.travel_times_from, [&](const TimedMatrix& it) {
    return TimedMatrix{it.from, matrix(it.travel_times)};
  });
  each(problem.odometers, copy.odometers, matrix);
  each(problem.profiles, copy.profiles, [&](const Profile& it) {
    return Profile{matrix(it.distances), matrix(it.travel_times)};
  });
  each(problem.handlings, copy.handlings, [&](const Handling& it) {
    return Handling{list(it.extra), list(it.setup)};
  });
}

/// A stop for one end of a shipment, at the place of another: "Mill (2)".
Stop numbered_copy_of(const Stop& stop, std::unordered_set<std::string>& ids, int& copies) {
  Stop copy = copy_of(stop);
  do {
    copy.id = fmt::format("{} ({})", stop.id, ++copies + 1);
  } while (!ids.insert(copy.id).second);
  return copy;
}

void separate_shipments(Problem& problem) {
  const std::size_t size = problem.stops.size();
  std::vector<int> originals(size);
  std::iota(originals.begin(), originals.end(), 0);
  std::vector<int> copies(size, -1);  // Of each stop; -1 while no shipment has it.
  std::unordered_set<std::string> ids;
  for (Shipment& shipment : problem.shipments) {
    for (int* end : {&shipment.pickup, &shipment.delivery}) {
      const bool is_taken = copies[*end] >= 0 || problem.stops[*end].is_depot;
      copies[*end] = std::max(copies[*end], 0);
      if (!is_taken) continue;
      for (std::size_t stop = ids.size(); stop < size; ++stop) ids.insert(problem.stops[stop].id);
      originals.push_back(*end);
      problem.stops.push_back(numbered_copy_of(problem.stops[*end], ids, copies[*end]));
      *end = static_cast<int>(problem.stops.size()) - 1;
    }
  }
  give_places_to_copies(problem, size, originals);
}

void validate_shipments(Problem& problem) {
  if (problem.shipments.empty()) return;
  for (Shipment& shipment : problem.shipments) {
    for (const int end : {shipment.pickup, shipment.delivery}) {
      require(end >= 0 && end < std::ssize(problem.stops),
              "a shipment names position {}, which is no customer", end);
    }
    require(shipment.pickup != shipment.delivery,
            "stop {} is named twice as a pickup or a delivery", problem.stops[shipment.pickup].id);
    validate_loads(problem, problem.stops[shipment.pickup], shipment.amount);
  }
  separate_shipments(problem);
  // A shipment is served whole or not at all, so its pickup stands for it in a group.
  for (const Shipment& shipment : problem.shipments) {
    std::string& group = problem.stops[shipment.pickup].group;
    const std::string other = std::exchange(problem.stops[shipment.delivery].group, {});
    require(group.empty() || other.empty() || group == other,
            "pickup {} and its delivery are in different groups",
            problem.stops[shipment.pickup].id);
    if (group.empty()) group = other;
  }
}

void validate_rule(const Problem& problem, const Rule& rule) {
  const std::string where = rule.source.empty() ? "a rule" : rule.source + ": the rule";
  require(rule.limit >= 0, "{} has a negative limit", where);
  std::unordered_set<int> named;
  for (const int stop : rule.stops) {
    require(is_customer(problem, stop), "{} names position {}, which is no customer", where, stop);
    require(named.insert(stop).second, "{} names stop {} twice", where, problem.stops[stop].id);
  }
}

}  // namespace

Stop copy_of(const Stop& stop) {
  return {.location = stop.location,
          .demand = std::vector<double>(stop.demand.size()),
          .window = stop.window,
          .service = stop.service,
          .more_windows = stop.more_windows,
          .priority = stop.priority,
          .skills = stop.skills,
          .vehicle = stop.vehicle,
          .details = stop.details,
          .site = stop.site,
          .data = stop.data,
          .late_cost = stop.late_cost,
          .max_late = stop.is_depot ? 0 : stop.max_late,
          .max_ride = stop.max_ride,
          .split = stop.split,
          .after = stop.after,
          .usual_vehicle = stop.usual_vehicle};
}

void give_places_to_copies(Problem& problem, std::size_t size, const std::vector<int>& originals) {
  if (originals.size() == size) return;
  copy_places(problem, size, originals, problem);
  for (Vehicle& vehicle : problem.fleet) {
    for (std::size_t copy = size; vehicle.serves_only && copy < originals.size(); ++copy) {
      if (problem.stops[originals[copy]].is_depot ||
          std::ranges::count(*vehicle.serves_only, originals[copy]) > 0) {
        vehicle.serves_only->push_back(static_cast<int>(copy));
      }
    }
  }
}

Problem with_stops_only(const Problem& problem, const std::vector<int>& stops) {
  Problem part{.metric = problem.metric,
               .rounding = problem.rounding,
               .geographic = problem.geographic,
               .speed = problem.speed,
               .capacity = problem.capacity,
               .collections = std::min(problem.collections, Collections::last),
               .allow_unserved = problem.allow_unserved,
               .distance_scale = problem.distance_scale,
               .torus_side = problem.torus_side};
  for (const int stop : stops) {
    const Stop& it = problem.stops[stop];
    part.stops.push_back({.location = it.location,
                          .demand = it.demand,
                          .window = it.window,
                          .service = it.service,
                          .more_windows = it.more_windows,
                          .collect = it.collect,
                          .prize = it.prize,
                          .priority = it.priority,
                          .site = it.site});
  }
  copy_places(problem, problem.stops.size(), stops, part);
  return part;
}

Problem validated(Problem problem) {
  require(!problem.stops.empty(), "there are no stops, not even a depot");
  require(problem.stops.size() <= most_stops, "there are {} stops; the limit is {}",
          problem.stops.size(), most_stops);
  require(problem.depot >= 0 && problem.depot < std::ssize(problem.stops),
          "the depot is at position {}, but there are {} stops", problem.depot,
          problem.stops.size());
  require(problem.distance_scale > 0 && problem.distance_scale <= 1e9,
          "the scale of the distances must be above 0, and 10^9 at most");
  require(problem.torus_side > 0 && problem.torus_side <= 1e15,
          "the side of the torus must be above 0");
  validate_ids(problem);
  problem.stops[problem.depot].is_depot = true;
  validate_vehicles(problem);
  validate_limits(problem);
  for (Stop& stop : problem.stops) {
    const auto describe = [&](Diagnostic& it) {
      it.code = Diagnostic::Code::bad_stop;
      it.stop = stop.id;
    };
    concerning(describe, [&] { validate_stop(problem, stop); });
  }
  if (problem.metric == Metric::matrix) {
    validate_matrix(problem, problem.distances, "distance");
  } else {
    require(problem.distances.empty(), "distances are given, but the metric is not a matrix");
  }
  if (!problem.travel_times.empty()) validate_matrix(problem, problem.travel_times, "travel time");
  for (TimedMatrix& matrix : problem.travel_times_from)
    validate_matrix(problem, matrix.travel_times, "travel time");
  for (Profile& profile : problem.profiles) {
    if (!profile.distances.empty()) validate_matrix(problem, profile.distances, "distance");
    if (!profile.travel_times.empty())
      validate_matrix(problem, profile.travel_times, "travel time");
  }
  for (std::vector<double>& odometer : problem.odometers)
    validate_matrix(problem, odometer, "length");
  for (const Handling& handling : problem.handlings) validate_handling(problem, handling);
  validate_shipments(problem);
  validate_locks(problem);
  for (const Rule& rule : problem.rules) validate_rule(problem, rule);
  validate_day(problem);
  return problem;
}

}  // namespace ruta
