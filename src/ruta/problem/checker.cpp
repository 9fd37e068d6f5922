#include "ruta/problem/checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <unordered_set>

#include "ruta/problem/tolerance.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta {
namespace {

using Sentences = std::vector<std::string>;

/// What is on board on leaving the depot and each stop, by dimension.
std::vector<std::vector<double>> loads_along(const Instance& instance, std::span<const int> route) {
  std::vector<std::vector<double>> loads(route.size() + 1);
  for (int dimension = 0; dimension < instance.dimensions(); ++dimension) {
    // Summed backwards, so that the vehicle ends with exactly nothing.
    long double load = 0;
    for (std::size_t served = route.size(); served > 0; --served) {
      loads[served].push_back(static_cast<double>(load));
      const int stop = route[served - 1];
      load += instance.problem().stops[stop].demand[dimension];
      load -= instance.true_shipped(stop, dimension);
    }
    loads[0].push_back(static_cast<double>(load));
  }
  return loads;
}

void check_loads(const Instance& instance, const std::vector<Visit>& visits, Sentences& found) {
  for (int dimension = 0; dimension < instance.dimensions(); ++dimension) {
    const auto fullest = std::ranges::max_element(
        visits, {}, [&](const Visit& visit) { return visit.load[dimension]; });
    const double capacity = instance.problem().capacity[dimension];
    if (!exceeds(fullest->load[dimension], capacity)) continue;
    found.push_back(fmt::format(
        "the {} on leaving {} is {}, over the capacity of {}", load_name(instance, dimension),
        fullest == visits.begin() ? "the depot" : "stop " + instance.id(fullest->stop),
        format_number(fullest->load[dimension]), format_number(capacity)));
  }
}

void check_limits(const Instance& instance, std::span<const int> route, Sentences& found) {
  const Problem& problem = instance.problem();
  if (problem.max_stops && std::ssize(route) > *problem.max_stops) {
    found.push_back(
        fmt::format("{} stops, over the limit of {}", route.size(), *problem.max_stops));
  }
  if (problem.max_length == unlimited) return;
  long double service = 0;
  if (instance.length_includes_service()) {
    for (const int stop : route) service += problem.stops[stop].service;
  }
  const auto length = static_cast<double>(instance.true_length(route) + service);
  if (!exceeds(length, problem.max_length)) return;
  found.push_back(fmt::format("the length{} is {}, over the limit of {}",
                              service > 0 ? " with service" : "", format_number(length),
                              format_number(problem.max_length)));
}

/// Returns whether every leg is open.
bool check_legs(const Instance& instance, const std::vector<Visit>& visits, Sentences& found) {
  const std::size_t before = found.size();
  for (std::size_t next = 1; next < visits.size(); ++next) {
    const auto [from, to] = std::pair(visits[next - 1].stop, visits[next].stop);
    if (!instance.is_closed(from, to)) continue;
    found.push_back(
        fmt::format("the leg from {} to {} is closed", instance.id(from), instance.id(to)));
  }
  return found.size() == before;
}

void check_window(const Instance& instance, int stop, double arrival, Sentences& found) {
  const Problem& problem = instance.problem();
  const double closes = problem.stops[stop].window.closes;
  if (!exceeds(arrival, closes)) return;
  found.push_back(fmt::format(
      "{} at {}, after its window closes at {}",
      stop == instance.depot() ? "the route ends" : "stop " + instance.id(stop) + " is reached",
      format_time(problem, arrival), format_time(problem, closes)));
}

void check_shipments(const Instance& instance, std::span<const int> route, Sentences& found) {
  std::unordered_set<int> on_board;
  for (const int stop : route) {
    const int partner = instance.partner(stop);
    if (instance.is_pickup(stop)) {
      on_board.insert(stop);
    } else if (partner >= 0 && on_board.erase(partner) == 0) {
      found.push_back(fmt::format("delivery {} does not follow its pickup {} on this route",
                                  instance.id(stop), instance.id(partner)));
    }
  }
  for (const int stop : route) {
    if (!on_board.contains(stop)) continue;
    found.push_back(fmt::format("pickup {} is not followed by its delivery {} on this route",
                                instance.id(stop), instance.id(instance.partner(stop))));
  }
}

bool holds(const Rule& rule, const std::vector<int>& route_of) {
  std::map<int, int> riders;
  for (const int stop : rule.stops) {
    if (route_of[stop] >= 0) ++riders[route_of[stop]];
  }
  if (rule.kind == Rule::Kind::together) return riders.size() <= 1;
  const int most = rule.kind == Rule::Kind::apart ? 1 : rule.limit;
  return std::ranges::all_of(riders, [&](const auto& route) { return route.second <= most; });
}

/// Returns the routes without the stops that are no customers.
Routes check_visits(const Instance& instance, Routes routes, Sentences& found) {
  std::vector<int> visits(instance.size());
  for (std::size_t index = 0; index < routes.size(); ++index) {
    std::erase_if(routes[index], [&](int stop) {
      const bool known = stop >= 0 && stop < instance.size() && stop != instance.depot();
      if (known) {
        ++visits[stop];
      } else {
        found.push_back(fmt::format("route {}: position {} is no customer", index + 1, stop));
      }
      return !known;
    });
  }
  for (const int stop : instance.customers()) {
    if (visits[stop] == 0) found.push_back(fmt::format("stop {} is not served", instance.id(stop)));
    if (visits[stop] > 1) {
      found.push_back(fmt::format("stop {} is served {} times", instance.id(stop), visits[stop]));
    }
  }
  return routes;
}

}  // namespace

std::vector<Visit> itinerary(const Instance& instance, std::span<const int> route) {
  const Problem& problem = instance.problem();
  std::vector<std::vector<double>> loads = loads_along(instance, route);
  const double opens = problem.stops[instance.depot()].window.opens;
  std::vector<Visit> visits{{instance.depot(), 0, opens, 0, opens, loads[0]}};
  long double distance = 0;
  long double clock = opens;
  const auto drive_to = [&](int stop, std::vector<double> load) {
    distance += instance.true_distance(visits.back().stop, stop);
    const long double arrival = clock + instance.true_travel_time(visits.back().stop, stop);
    const long double begins = std::max<long double>(arrival, problem.stops[stop].window.opens);
    clock = begins + problem.stops[stop].service;
    visits.push_back({stop, static_cast<double>(distance), static_cast<double>(arrival),
                      static_cast<double>(begins - arrival), static_cast<double>(clock),
                      std::move(load)});
  };
  for (std::size_t index = 0; index < route.size(); ++index)
    drive_to(route[index], loads[index + 1]);
  if (!problem.open_routes) drive_to(instance.depot(), loads.back());
  return visits;
}

std::vector<double> peak_load(const Instance& instance, std::span<const int> route) {
  std::vector<double> peak(instance.dimensions());
  for (const std::vector<double>& load : loads_along(instance, route)) {
    for (std::size_t d = 0; d < peak.size(); ++d) peak[d] = std::max(peak[d], load[d]);
  }
  return peak;
}

Sentences route_violations(const Instance& instance, std::span<const int> route) {
  Sentences found;
  const std::vector<Visit> visits = itinerary(instance, route);
  check_shipments(instance, route, found);
  check_loads(instance, visits, found);
  if (!check_legs(instance, visits, found)) return found;  // It has no length and no times.
  check_limits(instance, route, found);
  for (const Visit& visit : visits) check_window(instance, visit.stop, visit.arrival, found);
  if (instance.problem().open_routes) {
    check_window(instance, instance.depot(), visits.back().departure, found);
  }
  return found;
}

std::vector<const Rule*> broken_rules(const Instance& instance, const Routes& routes) {
  std::vector<int> route_of(instance.size(), -1);
  for (int index = 0; index < std::ssize(routes); ++index) {
    for (const int stop : routes[index]) route_of[stop] = index;
  }
  std::vector<const Rule*> broken;
  for (const Rule& rule : instance.problem().rules) {
    if (!holds(rule, route_of)) broken.push_back(&rule);
  }
  return broken;
}

Sentences violations(const Instance& instance, const Routes& routes) {
  Sentences found;
  const Routes known = check_visits(instance, routes, found);
  const auto used = std::ranges::count_if(known, [](const Route& route) { return !route.empty(); });
  if (const auto fleet = instance.problem().vehicles; fleet && used > *fleet) {
    found.push_back(fmt::format("{} routes for {} vehicles", used, *fleet));
  }
  for (std::size_t index = 0; index < known.size(); ++index) {
    for (const std::string& sentence : route_violations(instance, known[index])) {
      found.push_back(fmt::format("route {}: {}", index + 1, sentence));
    }
  }
  for (const Rule* rule : broken_rules(instance, known)) {
    found.push_back(describe(instance, *rule) + " is broken");
  }
  return found;
}

}  // namespace ruta
