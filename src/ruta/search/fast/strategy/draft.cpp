#include "ruta/search/fast/strategy/draft.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta {
namespace {

/// Each customer's first route, or -1.
std::vector<int> route_numbers(const Instance& instance, const Routes& routes) {
  std::vector<int> route_of(instance.size(), -1);
  for (int index = static_cast<int>(routes.size()) - 1; index >= 0; --index) {
    for (const int stop : routes[index]) {
      if (instance.is_customer(stop)) route_of[stop] = index;
    }
  }
  return route_of;
}

/// Without the stop at this position and its shipment's other end, unless that is locked.
Route without(const Instance& instance, Route route, std::size_t position) {
  const int partner = instance.partner(route[position]);
  route.erase(route.begin() + static_cast<std::ptrdiff_t>(position));
  if (partner >= 0 && !instance.is_locked(partner)) std::erase(route, partner);
  return route;
}

/// Locked stops cannot be dropped, so what they collect needs a place of unloading after them.
Route with_unloading(const Instance& instance, Route route, int kind) {
  const Fleet::Kind& it = instance.fleet().kinds()[kind];
  if (route.empty() || route.size() != it.locked.size() || !must_unload_first(it)) return route;
  const auto faults = check_route(instance, route, vehicle_of_kind(instance, kind));
  if (std::ranges::count(faults, Violation::Code::not_empty, &Violation::code) == 0) return route;
  for (const int place : it.terms.reloads_at.value_or(Route{})) {
    route.push_back(place);
    if (keeps_limits(instance, route, kind)) break;
    route.pop_back();
  }
  return route;
}

/// Drops the last stop that makes the route feasible by going, or failing that its end.
Route made_feasible(const Instance& instance, Route route, int kind) {
  if (keeps_limits(instance, route, kind)) return route;
  constexpr std::size_t most_tried = 100;
  const std::size_t locked = instance.fleet().kinds()[kind].locked.size();
  for (std::size_t left = route.size() <= most_tried ? route.size() : 0; left > locked; --left) {
    Route shorter = without(instance, route, left - 1);
    if (keeps_limits(instance, shorter, kind)) return shorter;
  }
  while (route.size() > locked && !keeps_limits(instance, route, kind)) {
    for (std::size_t count = 1 + route.size() / 16; count > 0 && route.size() > locked; --count) {
      route = without(instance, route, route.size() - 1);
    }
  }
  return route;
}

/// Each locked vehicle's route begins with its locked stops. Every other stop, and every group,
/// keeps its first visit, but a split order loses all. A reload stays only after a customer.
VehicleRoutes with_locks_and_single_visits(const Instance& instance, VehicleRoutes given) {
  const std::vector<Fleet::Kind>& kinds = instance.fleet().kinds();
  std::vector<bool> served(instance.size());
  const auto key_of = [&](int stop) {
    return instance.partner(stop) >= 0 && !instance.is_pickup(stop)
               ? stop
               : instance.alternatives(stop).front();
  };
  for (int kind = 0; kind < std::ssize(kinds); ++kind) {
    for (const int stop : kinds[kind].locked) served[key_of(stop)] = true;
    if (!kinds[kind].locked.empty() && std::ranges::count(given, kind, &VehicleRoute::kind) == 0)
      given.push_back({{}, kind});
  }
  std::vector<int> visits(instance.size());
  for (const Route& route : given) {
    for (const int stop : route) visits[instance.is_customer(stop) ? stop : instance.depot()] += 1;
  }
  for (VehicleRoute& route : given) {
    const Route& locked = kinds[route.kind].locked;
    Route kept = locked;
    const auto rest = std::ranges::mismatch(route, locked).in1;
    for (const int stop : std::span(rest, route.end())) {
      if (instance.is_customer(stop) && visits[stop] > 1 && instance.units(stop) > 1) continue;
      if (instance.is_customer(stop) && !served[key_of(stop)]) {
        served[key_of(stop)] = true;
        kept.push_back(stop);
      } else if (std::ranges::count(*kinds[route.kind].terms.reloads_at, stop) > 0 &&
                 (kept.empty() ? kinds[route.kind].underway.has_value()
                               : instance.is_customer(kept.back()))) {
        kept.push_back(stop);
      }
    }
    route = {std::move(kept), route.kind};
  }
  return given;
}

/// The stops of broken rules, of groups with a member absent, and of shipments that are not picked
/// up and then delivered.
std::vector<bool> misplaced_stops(const Instance& instance, const Routes& routes) {
  std::vector<bool> misplaced(instance.size());
  for (const Rule* rule : broken_rules(instance, routes)) {
    for (const int stop : rule->stops) misplaced[stop] = true;
  }
  const std::vector<int> route_of = route_numbers(instance, routes);
  for (const Rule& rule : instance.rules()) {
    const auto is_absent = [&](int stop) {
      return route_of[stop] < 0 && !instance.problem().allow_unserved &&
             !instance.is_optional(stop) && instance.alternatives(stop).size() == 1;
    };
    if (rule.kind != Rule::Kind::together || std::ranges::none_of(rule.stops, is_absent)) continue;
    for (const int stop : rule.stops) misplaced[stop] = true;
  }
  std::vector<int> position(instance.size());
  for (const Route& route : routes) {
    for (int index = 0; index < std::ssize(route); ++index) position[route[index]] = index;
  }
  for (const int stop : instance.customers()) {
    const std::optional<int> first = instance.problem().stops[stop].after;
    if (first && (route_of[*first] != route_of[stop] || position[*first] > position[stop]))
      misplaced[stop] = true;
  }
  for (const auto& [pickup, delivery, amount] : instance.problem().shipments) {
    if (misplaced[pickup] || misplaced[delivery] || route_of[pickup] != route_of[delivery] ||
        position[pickup] > position[delivery]) {
      misplaced[pickup] = misplaced[delivery] = true;
    }
  }
  return misplaced;
}

/// But for one that unloads a vehicle which must return empty.
void drop_trailing_reloads(const Instance& instance, VehicleRoute& route) {
  const Fleet::Kind& kind = instance.fleet().kinds()[route.kind];
  while (route.size() > kind.locked.size() && !instance.is_customer(route.back())) {
    if (must_unload_first(kind) && route.size() > 1 &&
        instance.is_customer(route[route.size() - 2]))
      return;
    route.pop_back();
  }
}

Route stops_where(const Instance& instance, const std::function<bool(int)>& condition) {
  Route stops;
  std::ranges::copy_if(instance.customers(), std::back_inserter(stops), condition);
  return stops;
}

/// The stops that are not on the route to which most of their old route went.
Route moved_stops(const Instance& instance, const Routes& given, const Routes& repaired) {
  const std::vector<int> was = route_numbers(instance, given);
  const std::vector<int> is = route_numbers(instance, repaired);
  std::map<std::pair<int, int>, int> shared;
  for (const int stop : instance.customers()) ++shared[{was[stop], is[stop]}];
  std::map<int, std::pair<int, int>> heir;  // By old route: how many went where.
  std::map<int, std::pair<int, int>> source;
  for (const auto& [routes, count] : shared) {
    if (routes.first < 0) continue;
    heir[routes.first] = std::max(heir[routes.first], {count, routes.second});
    source[routes.second] = std::max(source[routes.second], {count, routes.first});
  }
  return stops_where(instance, [&](int stop) {
    return was[stop] >= 0 && is[stop] >= 0 &&
           (heir[was[stop]].second != is[stop] || source[is[stop]].second != was[stop]);
  });
}

}  // namespace

VehicleRoutes feasible_part(const Instance& instance, VehicleRoutes routes) {
  routes = with_locks_and_single_visits(instance, std::move(routes));
  // Dropping a stop may part it from its companions, or make its route late, so this repeats.
  for (VehicleRoutes before; before != routes;) {
    before = routes;
    const std::vector<bool> misplaced = misplaced_stops(instance, {routes.begin(), routes.end()});
    for (VehicleRoute& route : routes) {
      const auto free = route.begin() + std::ssize(instance.fleet().kinds()[route.kind].locked);
      route.erase(std::remove_if(free, route.end(), [&](int stop) { return misplaced[stop]; }),
                  route.end());
      drop_trailing_reloads(instance, route);
      route = {with_unloading(instance, made_feasible(instance, route, route.kind), route.kind),
               route.kind};
    }
  }
  std::erase_if(routes, [](const Route& route) { return route.empty(); });
  return routes;
}

void note_repairs(Run& run, const Routes& given, const Routes& repaired) {
  const Instance& instance = run.instance();
  if (by_kind(instance, given) == by_kind(instance, repaired)) return;
  const std::vector<std::string> faults =
      violations(instance, given, run.options().initial_amounts);
  std::string note = "the starting plan was repaired";
  if (!faults.empty()) note += ": " + faults.front();
  if (faults.size() > 1) note += fmt::format(" (and {} more)", faults.size() - 1);

  const std::vector<int> was = route_numbers(instance, given);
  const std::vector<int> is = route_numbers(instance, repaired);
  const Route added =
      stops_where(instance, [&](int stop) { return was[stop] < 0 && is[stop] >= 0; });
  if (!added.empty()) note += "; added " + list_stops(instance, added);
  const Route moved = moved_stops(instance, given, repaired);
  if (!moved.empty()) note += "; moved to another route " + list_stops(instance, moved);
  run.note(note);
}

}  // namespace ruta
