#pragma once

#include <optional>
#include <vector>

#include "ruta/problem/instance.hpp"
#include "ruta/problem/vehicle_routes.hpp"

namespace ruta {

/// As a solution. Each kind's routes go to its vehicles in order, but where one of those has most
/// of a route's stops in `before`, it keeps that route. Empty routes are dropped.
Routes by_vehicle(const Instance& instance, const VehicleRoutes& routes, const Routes& before = {});
/// The amounts of that solution's routes. Empty unless orders may be split.
Amounts amounts_by_vehicle(const Instance& instance, const VehicleRoutes& routes,
                           const Routes& before = {});
/// As by_vehicle(), for routes and their kinds as a proof finds them. None if they need more
/// vehicles of a kind than there are, or break a constraint.
std::optional<Routes> checked_solution(const Instance& instance, const Routes& routes,
                                       const std::vector<int>& kinds, const Routes& before = {});

/// Without the empty routes, and those that have no vehicle.
VehicleRoutes by_kind(const Instance& instance, const Routes& routes, const Amounts& amounts = {});

/// The customers on none of the routes.
Route left_out(const Instance& instance, const VehicleRoutes& routes);
/// Whether the routes make use of Problem::allow_unserved.
bool misses_any(const Instance& instance, const VehicleRoutes& routes);

/// Routes as Gecode's model takes them: their customers, and their kinds apart.
struct Loading {
  Loading(const Instance& instance, const VehicleRoutes& routes) { assign(instance, routes); }
  /// Reuses its memory.
  void assign(const Instance& instance, const VehicleRoutes& routes);

  Routes groups;
  std::vector<int> kinds;
};

/// Whether the checker finds no fault in the route, but for locked goods that have yet to be
/// delivered or unloaded.
bool keeps_limits(const Instance& instance, std::span<const int> stops, int kind,
                  const RouteAmounts& amounts = {});

}  // namespace ruta
