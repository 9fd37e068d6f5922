#include "ruta/evaluation/vehicle_route.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "ruta/evaluation/rank.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/splitting.hpp"

namespace ruta {
namespace {

/// Pairs of a route and a vehicle of its kind that had some of its stops, those with most first.
std::vector<std::tuple<int, int, int>> likenesses(const Instance& instance,
                                                  const VehicleRoutes& routes,
                                                  const Routes& before) {
  const Fleet& fleet = instance.fleet();
  std::vector<int> had(before.empty() ? 0 : instance.size(), -1);
  for (int vehicle = 0; vehicle < std::min(fleet.size(), static_cast<int>(before.size()));
       ++vehicle) {
    for (const int stop : before[vehicle]) {
      if (instance.is_customer(stop)) had[stop] = vehicle;
    }
  }
  std::vector<std::tuple<int, int, int>> pairs;
  for (int index = 0; !had.empty() && index < std::ssize(routes); ++index) {
    std::map<int, int> shared;
    for (const int stop : routes[index]) {
      if (had[stop] >= 0 && fleet.kind_of(had[stop]) == routes[index].kind) ++shared[had[stop]];
    }
    for (const auto& [vehicle, stops] : shared) pairs.emplace_back(-stops, index, vehicle);
  }
  std::ranges::sort(pairs);
  return pairs;
}

/// For each vehicle up to the last that is used: the index of its route, or -1.
std::vector<int> routes_of_vehicles(const Instance& instance, const VehicleRoutes& routes,
                                    const Routes& before) {
  const Fleet& fleet = instance.fleet();
  std::vector<int> route_of;
  const auto is_free = [&](int vehicle) {
    return vehicle >= std::ssize(route_of) || route_of[vehicle] < 0;
  };
  std::vector<bool> is_placed(routes.size());
  const auto place = [&](int index, int vehicle) {
    if (vehicle >= std::ssize(route_of)) route_of.resize(vehicle + 1, -1);
    route_of[vehicle] = index;
    is_placed[index] = true;
  };
  for (const auto& [stops, index, vehicle] :
       likenesses(instance, routes, fleet.is_numbered() ? before : Routes{})) {
    if (!is_placed[index] && is_free(vehicle)) place(index, vehicle);
  }
  std::vector<std::size_t> next(fleet.kinds().size());  // Of each kind's vehicles.
  for (int index = 0; index < std::ssize(routes); ++index) {
    if (is_placed[index] || routes[index].empty()) continue;
    const int kind = routes[index].kind;
    const std::vector<int>& vehicles = fleet.kinds()[kind].vehicles;
    while (fleet.is_numbered() && !is_free(vehicles.at(next[kind]))) ++next[kind];
    place(index, fleet.is_numbered() ? vehicles[next[kind]] : static_cast<int>(route_of.size()));
  }
  return route_of;
}

}  // namespace

Routes by_vehicle(const Instance& instance, const VehicleRoutes& routes, const Routes& before) {
  Routes solution;
  for (const int index : routes_of_vehicles(instance, routes, before))
    solution.push_back(index < 0 ? Route{} : Route(routes[index]));
  return solution;
}

Amounts amounts_by_vehicle(const Instance& instance, const VehicleRoutes& routes,
                           const Routes& before) {
  if (!instance.has_splits()) return {};
  const Amounts all = amounts_of(instance, routes);
  Amounts amounts;
  for (const int index : routes_of_vehicles(instance, routes, before))
    amounts.push_back(index < 0 ? RouteAmounts{} : all[index]);
  return amounts;
}

std::optional<Routes> checked_solution(const Instance& instance, const Routes& routes,
                                       const std::vector<int>& kinds, const Routes& before) {
  VehicleRoutes typed;
  std::vector<int> used(instance.fleet().kinds().size());
  for (std::size_t index = 0; index < routes.size(); ++index) {
    if (++used[kinds[index]] > instance.fleet().kinds()[kinds[index]].count) return std::nullopt;
    typed.push_back({routes[index], kinds[index]});
  }
  Routes solution = by_vehicle(instance, typed, before);
  if (!violations(instance, solution).empty()) return std::nullopt;
  return solution;
}

Route left_out(const Instance& instance, const VehicleRoutes& routes) {
  std::vector<bool> served(instance.size());
  for (const Route& route : routes) {
    for (const int stop : route) served[stop] = true;
  }
  Route stops = instance.customers();
  std::erase_if(stops, [&](int stop) { return served[stop]; });
  return stops;
}

bool misses_any(const Instance& instance, const VehicleRoutes& routes) {
  return instance.problem().allow_unserved &&
         missed_weight(instance, {routes.begin(), routes.end()}) > 0;
}

void Loading::assign(const Instance& instance, const VehicleRoutes& routes) {
  groups.resize(routes.size());
  kinds.resize(routes.size());
  for (std::size_t index = 0; index < routes.size(); ++index) {
    groups[index] = routes[index];
    kinds[index] = routes[index].kind;
    if (instance.has_reloads())
      std::erase_if(groups[index], [&](int stop) { return !instance.is_customer(stop); });
  }
}

bool keeps_limits(const Instance& instance, std::span<const int> stops, int kind,
                  const RouteAmounts& amounts) {
  const auto is_waiting = [&](const Violation& fault) {
    if (fault.code == Violation::Code::not_empty && fault.stop)
      return instance.is_locked(*fault.stop) &&
             stops.size() == instance.fleet().kinds()[kind].locked.size();
    return fault.code == Violation::Code::pickup_without_delivery && fault.stop &&
           instance.is_locked(*fault.stop) &&
           std::ranges::count(stops, instance.partner(*fault.stop)) == 0;
  };
  return std::ranges::all_of(check_route(instance, stops, vehicle_of_kind(instance, kind), amounts),
                             is_waiting);
}

VehicleRoutes by_kind(const Instance& instance, const Routes& routes, const Amounts& amounts) {
  const Fleet& fleet = instance.fleet();
  VehicleRoutes typed;
  for (int vehicle = 0; vehicle < std::ssize(routes); ++vehicle) {
    if (routes[vehicle].empty() || (fleet.is_numbered() && vehicle >= fleet.size())) continue;
    typed.push_back({routes[vehicle], fleet.kind_of(vehicle),
                     units_of(instance, routes[vehicle], amounts_on(amounts, vehicle))});
  }
  return typed;
}

}  // namespace ruta
