#include "ruta/problem/validation.hpp"

#include <fmt/format.h>

#include <cmath>
#include <string_view>
#include <unordered_set>

#include "ruta/problem/errors.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta {
namespace {

/// Whole numbers up to here are exact in a double, and so are sums of a few.
constexpr double largest_value = 1e15;

template <class... Arguments>
void require(bool condition, fmt::format_string<const Arguments&...> message,
             const Arguments&... arguments) {
  if (!condition) throw InputError(fmt::format(message, arguments...));
}

bool is_quantity(double value) {
  return value >= 0 && value <= largest_value;
}

void require_quantity(double value, std::string_view what, const Stop& stop) {
  require(is_quantity(value), "the {} of stop {} is {}; it must be from 0 to 10^15", what, stop.id,
          value);
}

bool is_customer(const Problem& problem, int stop) {
  return stop >= 0 && stop < std::ssize(problem.stops) && stop != problem.depot;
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

void validate_times(const Problem& problem, const Stop& stop) {
  require_quantity(stop.service, "service time", stop);
  require_quantity(stop.window.opens, "opening time", stop);
  if (stop.window.opens <= stop.window.closes) return;
  throw InputError(fmt::format("the window of stop {} opens at {}, after it closes at {}", stop.id,
                               format_time(problem, stop.window.opens),
                               format_time(problem, stop.window.closes)));
}

void validate_stops(Problem& problem) {
  std::unordered_set<std::string_view> ids;
  ids.reserve(problem.stops.size());
  for (Stop& stop : problem.stops) {
    if (stop.id.empty()) stop.id = std::to_string(ids.size());
    require(ids.insert(stop.id).second, "two stops have the id {}", stop.id);
    validate_location(problem, stop);
    validate_loads(problem, stop, stop.demand);
    validate_times(problem, stop);
  }
  const Stop& depot = problem.stops[problem.depot];
  for (const double demand : depot.demand) {
    require(demand == 0, "the depot, stop {}, has a demand of {}; it must have none", depot.id,
            demand);
  }
  require(depot.service == 0,
          "the depot, stop {}, has a service time; open its window later instead", depot.id);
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
      require(is_quantity(value) || value == unlimited,
              "the {} from stop {} to stop {} is {}; it must be from 0 to 10^15, or inf for a "
              "closed leg",
              what, problem.stops[from].id, problem.stops[to].id, value);
    }
  }
}

void validate_fleet(const Problem& problem) {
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

void validate_shipments(Problem& problem) {
  std::unordered_set<int> ends;
  for (Shipment& shipment : problem.shipments) {
    for (const int end : {shipment.pickup, shipment.delivery}) {
      require(is_customer(problem, end), "a shipment names position {}, which is no customer", end);
      require(ends.insert(end).second, "stop {} is named twice as a pickup or a delivery",
              problem.stops[end].id);
    }
    validate_loads(problem, problem.stops[shipment.pickup], shipment.amount);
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

Problem validated(Problem problem) {
  require(!problem.stops.empty(), "there are no stops, not even a depot");
  require(problem.stops.size() <= most_stops, "there are {} stops; the limit is {}",
          problem.stops.size(), most_stops);
  require(problem.depot >= 0 && problem.depot < std::ssize(problem.stops),
          "the depot is at position {}, but there are {} stops", problem.depot,
          problem.stops.size());
  validate_fleet(problem);
  validate_stops(problem);
  if (problem.metric == Metric::matrix) {
    validate_matrix(problem, problem.distances, "distance");
  } else {
    require(problem.distances.empty(), "distances are given, but the metric is not a matrix");
  }
  if (!problem.travel_times.empty()) validate_matrix(problem, problem.travel_times, "travel time");
  validate_shipments(problem);
  for (const Rule& rule : problem.rules) validate_rule(problem, rule);
  return problem;
}

}  // namespace ruta
